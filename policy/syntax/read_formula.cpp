#include "policy/syntax/read_formula.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "policy/syntax/cut_name.hpp"
#include "policy/syntax/read_expression.hpp"

namespace rtcheck::policy {
namespace {

using Kind = Formula::Kind;

Span spanning(Span first, Span last) {
  return {.file = first.file, .begin = first.begin, .end = last.end};
}

Expression member_at(Span span) { return {.kind = Expression::Kind::member, .span = span}; }

Formula binary(Kind kind, Span span, Expression left, Expression right) {
  Formula formula{.kind = kind, .span = span};
  formula.operands.reserve(2);
  formula.operands.push_back(std::move(left));
  formula.operands.push_back(std::move(right));
  return formula;
}

Formula around(Kind kind, Span span, Formula part) {
  Formula formula{.kind = kind, .span = span};
  formula.parts.push_back(std::move(part));
  return formula;
}

Step read_step(Node node, Scope& scope) {
  const std::vector<Node> children = node.children();
  Step step{.role = scope.name(children[0]), .span = children[0].span()};
  for (const Node argument : std::span(children).subspan(1)) {
    const std::vector<Node> pieces = argument.children();
    step.arguments.push_back({.name = scope.name(pieces[0]),
                              .span = pieces[0].span(),
                              .comparison = engine::read_comparison(pieces[1].text()),
                              .value = read_expression(pieces[2], scope)});
  }
  return step;
}

/// A principal, or a role of one or more steps.
Formula read_path(Span span, Expression member, Node path, Scope& scope) {
  const std::vector<Node> children = path.children();
  Formula formula = binary(children.size() == 1 ? Kind::comparison : Kind::membership, span,
                           std::move(member), read_expression(children[0], scope));
  for (const Node step : std::span(children).subspan(1)) {
    formula.path.push_back(read_step(step, scope));
  }
  return formula;
}

Formula read_threshold(Node node, Scope& scope) {
  const std::vector<Node> children = node.children();
  Formula formula = read_path(node.span(), member_at(node.span()), children[1], scope);
  const Value count = read_expression(children[0], scope).value;
  if (!count.is_small() || count.as_small() < 1 ||
      std::cmp_greater(count.as_small(), max_threshold)) {
    scope.error(children[0].span(), fmt::format("a threshold must be from 1 to {}", max_threshold),
                "for everyone, write `*`");
  } else if (formula.path.size() < 2) {
    scope.error(children[1].span(), "a threshold needs a role of two steps or more",
                "it counts the owners of the last step, as in `2 of Bank.auditor.approves`");
  } else {
    formula.threshold = static_cast<std::uint32_t>(count.as_small());
  }
  return formula;
}

Formula read_combination(Node node, Scope& scope) {
  const std::vector<Node> children = node.children();
  const NodeKind connective = children[1].kind();
  Formula formula = around(connective == NodeKind::unite ? Kind::any : Kind::all, node.span(),
                           read_body(children[0], scope));
  bool is_mixed = false;
  for (std::size_t i = 1; i < children.size(); i += 2) {
    if (children[i].kind() != connective && !std::exchange(is_mixed, true)) {
      scope.error(children[i].span(),
                  fmt::format("`{}` and `{}` are mixed without parentheses", children[1].text(),
                              children[i].text()),
                  "say which comes first, as in `(a | b) & c` or `a | (b & c)`");
    }
    if (cuts_name(children[i - 1], children[i], children[i + 1])) {
      const std::string_view sign = children[i].text();
      scope.warn(
          spanning(children[i - 1].span(), children[i + 1].first().span()),
          fmt::format("`{}` cuts this name off after `{}`", sign, children[i - 1].text()),
          fmt::format("for one principal, write \"{1}{0}{2}\"; for two, put spaces around `{0}`",
                      sign, children[i - 1].text(), children[i + 1].first().text()));
    }
    Formula part = read_body(children[i + 1], scope);
    formula.parts.push_back(children[i].kind() == NodeKind::except
                                ? around(Kind::negation,
                                         spanning(children[i].span(), children[i + 1].span()),
                                         std::move(part))
                                : std::move(part));
  }
  return formula;
}

/// `a < b < c` is `a < b and b < c`.
Formula read_comparisons(Span span, Expression left, const std::vector<Node>& children,
                         Scope& scope) {
  Formula all{.span = span};
  for (std::size_t i = 1; i < children.size(); i += 2) {
    Expression right = read_expression(children[i + 1], scope);
    Expression next = i + 2 < children.size() ? right : Expression{};
    all.parts.push_back(binary(Kind::comparison,
                               spanning(children[i - 1].span(), children[i + 1].span()),
                               std::exchange(left, std::move(next)), std::move(right)));
    all.parts.back().comparison = engine::read_comparison(children[i].text());
  }
  return all.parts.size() == 1 ? std::move(all.parts[0]) : std::move(all);
}

Formula read_test(Node node, Scope& scope) {
  const std::vector<Node> children = node.children();
  Expression subject = read_expression(children[0], scope);
  const Node predicate = children[1];
  switch (predicate.kind()) {
    case NodeKind::path: return read_path(node.span(), std::move(subject), predicate, scope);
    case NodeKind::like:
      return binary(Kind::like, node.span(), std::move(subject),
                    read_expression(predicate.first(), scope));
    case NodeKind::contains:
      return binary(Kind::contains, node.span(), std::move(subject),
                    read_expression(predicate.first(), scope));
    case NodeKind::list: {
      Formula formula{.kind = Kind::one_of, .span = node.span(), .operands = {std::move(subject)}};
      for (const Node item : predicate.children()) {
        formula.operands.push_back(read_expression(item, scope));
      }
      if (formula.operands.size() == 1) {
        scope.error(predicate.span(), "this list is empty", "`in` needs at least one value");
      }
      return formula;
    }
    default: return read_comparisons(node.span(), std::move(subject), children, scope);
  }
}

Formula read_some(Node node, Scope& scope) {
  const std::vector<Node> children = node.children();
  Formula formula{.kind = Kind::some, .span = node.span()};
  for (const Node variable : std::span(children).first(children.size() - 1)) {
    formula.quantified.push_back(scope.quantify(variable));
  }
  formula.parts.push_back(read_condition(children.back(), scope));
  scope.release(formula.quantified);
  return formula;
}

}  // namespace

Formula read_condition(Node node, Scope& scope) {
  node = unwrapped(node);
  const Span span = node.span();
  switch (node.kind()) {
    case NodeKind::disjunction:
    case NodeKind::conjunction: {
      Formula formula{.kind = node.kind() == NodeKind::disjunction ? Kind::any : Kind::all,
                      .span = span};
      for (const Node part : node.children()) {
        formula.parts.push_back(read_condition(part, scope));
      }
      return formula;
    }
    case NodeKind::negation:
      return around(Kind::negation, span, read_condition(node.first(), scope));
    case NodeKind::some: return read_some(node, scope);
    case NodeKind::test: return read_test(node, scope);
    case NodeKind::parameter:
      return binary(Kind::comparison, span, read_expression(node, scope),
                    Expression::of(Value::boolean(true), span));
    default:
      scope.error(
          span, "expected a condition, found a value",
          "compare it, as in `?x = true` or `n > 0`; an attribute is set with `name: value`");
      return {.span = span};
  }
}

Formula read_body(Node node, Scope& scope) {
  node = unwrapped(node);
  const Span span = node.span();
  switch (node.kind()) {
    case NodeKind::everyone: return {.span = span};
    case NodeKind::every_of_type:
      return binary(Kind::like, span, member_at(span), Expression::of(scope.name(node), span));
    case NodeKind::threshold: return read_threshold(node, scope);
    case NodeKind::path: return read_path(span, member_at(span), node, scope);
    default: return read_combination(node, scope);
  }
}

}  // namespace rtcheck::policy
