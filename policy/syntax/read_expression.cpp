#include "policy/syntax/read_expression.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "policy/syntax/literals.hpp"

namespace rtcheck::policy {
namespace {

using engine::Integer;

Expression number_at(Span span, const Integer& number, const Scope& scope) {
  return Expression::of(scope.pool().integer(number), span);
}

/// Reports the error and returns the number 1, which is valid wherever a number is, so that no
/// further error follows.
Expression refuse(Span span, std::string message, std::string hint, const Scope& scope) {
  scope.error(span, std::move(message), std::move(hint));
  return number_at(span, 1, scope);
}

Operator operator_of(std::string_view sign) {
  switch (sign[0]) {
    case '+': return Operator::add;
    case '/': return Operator::divide;
    case '%': return Operator::modulo;
    case '^': return Operator::power;
    default: return sign == "*" || sign == "×" ? Operator::multiply : Operator::subtract;
  }
}

void check_right_operand(Expression& operand, const Scope& scope) {
  const auto constant =
      operand.value.is_integer() ? std::optional(scope.pool().number(operand.value)) : std::nullopt;
  const Operator operation = operand.joined_by;
  if ((operation == Operator::divide || operation == Operator::modulo) &&
      (!constant || *constant <= 0)) {
    operand = refuse(operand.span, "a divisor must be a positive constant",
                     "multiply the other side instead: `a >= 2 * b` for `a / b >= 2`", scope);
  } else if (operation == Operator::power &&
             (!constant || *constant < 0 || *constant > static_cast<std::int64_t>(max_exponent))) {
    operand = refuse(operand.span,
                     fmt::format("an exponent must be a constant from 0 to {}", max_exponent),
                     "write `x^2`; a further factor needs `*`, as in `x^2 * y`", scope);
  }
  operand.joined_by = operation;
}

/// Nullopt if the result would have too many digits.
std::optional<Integer> apply(const Integer& left, Operator operation, const Integer& right,
                             std::size_t digit_limit) {
  // Slightly more than the number of bits in that many decimal digits.
  const std::size_t max_bits = digit_limit * 10 / 3;
  Integer result;
  switch (operation) {
    case Operator::add: result = left + right; break;
    case Operator::subtract: result = left - right; break;
    case Operator::multiply: result = left * right; break;
    case Operator::divide: result = floor_divide(left, right); break;
    case Operator::modulo: result = floor_modulo(left, right); break;
    case Operator::power: {
      const auto exponent = static_cast<std::size_t>(right.to_int64().value_or(0));
      if (left.bits() * exponent > 2 * max_bits) {
        return std::nullopt;
      }
      result = power(left, exponent);
    }
  }
  return result.bits() <= max_bits ? std::optional(result) : std::nullopt;
}

Expression chain_of(Span span, std::vector<Expression> operands, const Scope& scope) {
  if (!std::ranges::all_of(operands, &Value::is_integer, &Expression::value)) {
    return {.kind = Expression::Kind::chain, .span = span, .operands = std::move(operands)};
  }
  std::optional<Integer> total = 0;
  for (const Expression& operand : operands) {
    total = total ? apply(*total, operand.joined_by, scope.pool().number(operand.value),
                          scope.digit_limit())
                  : total;
  }
  return total ? number_at(span, *total, scope)
               : refuse(span,
                        fmt::format("this constant has more than {} digits", scope.digit_limit()),
                        "use a smaller number", scope);
}

/// Operands with signs between them, or two that stand side by side.
Expression read_chain(Node node, Scope& scope) {
  std::vector<Expression> operands;
  Operator next = Operator::add;
  if (node.kind() == NodeKind::negative) {
    operands.push_back(number_at(node.span(), 0, scope));
    next = Operator::subtract;
  }
  for (const Node child : node.children()) {
    if (child.kind() == NodeKind::arithmetic) {
      next = operator_of(child.text());
      continue;
    }
    operands.push_back(read_expression(child, scope));
    operands.back().joined_by = std::exchange(next, Operator::multiply);
    check_right_operand(operands.back(), scope);
  }
  return chain_of(node.span(), std::move(operands), scope);
}

Expression read_literal_number(Node node, const Scope& scope) {
  Reading<Integer> reading = read_number(node.text());
  if (auto* slip = std::get_if<Slip>(&reading)) {
    return refuse(node.span(), std::move(slip->message), std::move(slip->hint), scope);
  }
  return number_at(node.span(), std::get<Integer>(reading), scope);
}

Expression read_seconds(Node node, const Scope& scope) {
  const std::string_view text = scope.pool().text(scope.name(node.first()));
  if (node.kind() == NodeKind::time) {
    const auto seconds = read_time(text);
    return seconds
               ? number_at(node.span(), *seconds, scope)
               : refuse(
                     node.first().span(), "this is not a valid time",
                     R"(write a date, "2027-11-15", or an RFC 3339 time with its zone, "2027-11-15T09:30:00Z")",
                     scope);
  }
  const auto seconds = read_duration(text);
  return seconds
             ? number_at(node.span(), *seconds, scope)
             : refuse(node.first().span(), "this is not a valid duration",
                      R"(write whole numbers of w, d, h, m and s, in that order, as in "1h30m")",
                      scope);
}

}  // namespace

Node unwrapped(Node node) {
  constexpr std::array wrappers{NodeKind::disjunction, NodeKind::conjunction, NodeKind::test,
                                NodeKind::sum,         NodeKind::product,     NodeKind::power,
                                NodeKind::body};
  while (node.kind() == NodeKind::group ||
         (std::ranges::find(wrappers, node.kind()) != wrappers.end() &&
          node.first().span().end == node.span().end)) {
    node = node.first();
  }
  return node;
}

Expression read_expression(Node node, Scope& scope) {
  node = unwrapped(node);
  const Span span = node.span();
  switch (node.kind()) {
    case NodeKind::sum:
    case NodeKind::product:
    case NodeKind::scaled:
    case NodeKind::power:
    case NodeKind::negative: return read_chain(node, scope);
    case NodeKind::number: return read_literal_number(node, scope);
    case NodeKind::time:
    case NodeKind::duration: return read_seconds(node, scope);
    case NodeKind::word:
    case NodeKind::string: return Expression::of(scope.name(node), span);
    case NodeKind::truth: return Expression::of(Value::boolean(node.text() == "true"), span);
    case NodeKind::self: return {.kind = Expression::Kind::member, .span = span};
    case NodeKind::variable:
      return {.kind = Expression::Kind::variable, .span = span, .variable = scope.variable(node)};
    case NodeKind::parameter:
      if (node.text() == "_") {
        return refuse(span, "`_` stands only for an attribute that a head sets",
                      "to accept any value, leave the attribute out", scope);
      }
      return {
          .kind = Expression::Kind::parameter, .span = span, .parameter = scope.parameter(node)};
    default:
      scope.error(span, "expected a value, found a condition",
                  "join conditions with `and` and `or`");
      return {.span = span};
  }
}

Value read_constant(Node node, Scope& scope) {
  if (node.kind() != NodeKind::list) {
    return read_expression(node, scope).value;
  }
  std::vector<Value> items;
  for (const Node item : node.children()) {
    items.push_back(read_expression(item, scope).value);
  }
  return std::ranges::all_of(items, &Value::is_constant) ? scope.pool().list(items)
                                                         : Value::unbound();
}

}  // namespace rtcheck::policy
