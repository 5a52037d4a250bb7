#include "engine/verifier/read/literals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "engine/text/limits.hpp"
#include "engine/text/literals.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::engine::read {
namespace {

using Form = Expression::Form;

template <class T>
T accepted(Reading<T> reading, Node node, const Reader& reader) {
  if (auto* slip = std::get_if<Slip>(&reading)) {
    reader.diagnostics.error(node.span(), std::move(slip->message), std::move(slip->hint));
    return {};
  }
  return std::get<T>(std::move(reading));
}

Value special_value(Node node, const Reader& reader) {
  if (node.text() != "@true" && node.text() != "@false" && node.text() != "@absent") {
    reader.diagnostics.error(node.span(), fmt::format("there is no constant `{}`", node.text()),
                             "the constants of this form are `@true`, `@false` and `@absent`");
  }
  return node.text() == "@absent" ? Value::absent() : Value::boolean(node.text() == "@true");
}

Value list_value(Node node, const Reader& reader) {
  std::vector<Value> items;
  for (const Node child : node.children()) {
    const Expression item = read_expression(child, reader);
    if (item.form != Form::constant || (item.value.sort() & Sorts::scalar) == Sorts::nothing) {
      reader.diagnostics.error(item.span, "a list holds only integers, strings and booleans",
                               R"(write it as in `["a", "b"]`)");
    }
    items.push_back(item.value);
  }
  return reader.pool.list(items);
}

Expression negated(Expression operand, Span span, const Reader& reader) {
  if (operand.form == Form::constant && operand.value.is_integer()) {
    return {.span = span, .value = reader.pool.integer(-reader.pool.number(operand.value))};
  }
  Expression result{.form = Form::negative, .span = span};
  result.operands.push_back(std::move(operand));
  return result;
}

Expression read_operations(Node node, Form form, const Reader& reader) {
  Expression result{.form = form, .span = node.span()};
  bool subtracts = false;
  for (const Node child : node.children()) {
    if (child.kind() == Kind::operation) {
      subtracts = child.text() != "+";
      continue;
    }
    Expression operand = read_expression(child, reader);
    if (subtracts) {
      operand = negated(std::move(operand), child.span(), reader);
    }
    result.operands.push_back(std::move(operand));
  }
  return result.operands.size() == 1 ? std::move(result.operands.front()) : std::move(result);
}

Conditions read_comparisons(Node test, const Reader& reader) {
  Conditions chain;
  const std::vector<Node> parts = test.children();
  for (std::size_t sign = 1; sign < parts.size(); sign += 2) {
    chain.push_back({.span = test.span(),
                     .arguments = {read_expression(parts[sign - 1], reader),
                                   read_expression(parts[sign + 1], reader)},
                     .comparison = read_comparison(parts[sign].text())});
    for_each_leaf(chain.back().arguments.front(), [&](const Expression& leaf) {
      if (sign > 1 && leaf.form == Form::wildcard) {
        reader.diagnostics.error(leaf.span, "`_` cannot stand between two comparisons",
                                 "give the value a name");
      }
    });
  }
  return chain;
}

Condition read_threshold(Node node, const Reader& reader) {
  Condition atom = read_atom(node.children().back(), reader);
  const Integer count = accepted(read_number(node.first().text()), node.first(), reader);
  const auto wildcards = std::ranges::count(atom.arguments, Form::wildcard, &Expression::form);
  if (count < 1 || count > static_cast<std::int64_t>(max_threshold)) {
    reader.diagnostics.error(node.first().span(),
                             fmt::format("a threshold is from 1 to {}", max_threshold),
                             "write `AtLeast(2, Approves(_, x))`");
  } else if (wildcards != 1 || atom.arguments.front().form != Form::wildcard) {
    reader.diagnostics.error(atom.span, "the counted column is the first, and the only `_`",
                             "write `AtLeast(2, Approves(_, x))`");
  } else {
    atom.threshold = static_cast<std::uint32_t>(count.to_int64().value_or(0));
  }
  return atom;
}

}  // namespace

std::string read_name(Node word) {
  const std::string_view text = word.text();
  const std::size_t primes =
      std::min({text.find('\''), text.find("′"), text.find("’"), text.size()});
  return std::string(text.substr(0, primes)).append(count_characters(text.substr(primes)), '\'');
}

Expression read_expression(Node node, const Reader& reader) {
  const auto constant = [&](Value value) {
    return Expression{.span = node.span(), .value = value};
  };
  switch (node.kind()) {
    case Kind::number:
      return constant(reader.pool.integer(accepted(read_number(node.text()), node, reader)));
    case Kind::string:
      return constant(reader.pool.string(accepted(read_string(node.text()), node, reader)));
    case Kind::special: return constant(special_value(node, reader));
    case Kind::list: return constant(list_value(node, reader));
    case Kind::negative: return negated(read_expression(node.first(), reader), node.span(), reader);
    case Kind::sum: return read_operations(node, Form::sum, reader);
    case Kind::product:
    case Kind::scaled: return read_operations(node, Form::product, reader);
    case Kind::power: return read_operations(node, Form::power, reader);
    default:
      return node.text() == "_" ? Expression{.form = Form::wildcard, .span = node.span()}
                                : Expression::variable(read_name(node), node.span());
  }
}

Condition read_atom(Node atom, const Reader& reader) {
  Condition result{.span = atom.span(), .name = read_name(atom.first())};
  const std::vector<Node> parts = atom.children();
  for (const Node argument : std::span(parts).subspan(1)) {
    result.arguments.push_back(read_expression(argument, reader));
  }
  return result;
}

Conditions read_conditions(Node node, const Reader& reader) {
  Conditions conditions;
  switch (node.kind()) {
    case Kind::test: return read_comparisons(node, reader);
    case Kind::atom: return {read_atom(node, reader)};
    case Kind::threshold: return {read_threshold(node, reader)};
    case Kind::negation:
      conditions.emplace_back(read_atom(node.first(), reader)).negated = true;
      break;
    default:
      for (const Node literal : node.children()) {
        std::ranges::move(read_conditions(literal, reader), std::back_inserter(conditions));
      }
  }
  return conditions;
}

}  // namespace rtcheck::engine::read
