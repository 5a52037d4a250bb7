#include "policy/syntax/read_statement.hpp"

#include <fmt/core.h>

#include <set>

#include "policy/syntax/read_expression.hpp"
#include "policy/syntax/read_formula.hpp"

namespace rtcheck::policy {
namespace {

Attribute read_attribute(Node node, Scope& scope) {
  const std::vector<Node> pieces = node.children();
  return {.name = scope.name(pieces[0]),
          .span = pieces[0].span(),
          .value = pieces[1].kind() == NodeKind::every_value
                       ? std::nullopt
                       : std::optional(read_expression(pieces[1], scope))};
}

void check_attributes_differ(const Statement& statement, const Scope& scope) {
  std::set<Value> seen;
  for (const Attribute& attribute : statement.attributes) {
    if (!seen.insert(attribute.name).second) {
      scope.error(attribute.span,
                  fmt::format("the attribute `{}` is set twice", scope.pool().text(attribute.name)),
                  "for two values, write two statements");
    }
  }
}

/// In a head, `name = constant` could set an attribute or test a parameter.
void check_head_condition(Node node, const Formula& condition, const Scope& scope) {
  if (unwrapped(node).kind() != NodeKind::test || condition.kind != Formula::Kind::comparison ||
      condition.comparison != Comparison::equal ||
      condition.operands[1].kind != Expression::Kind::literal) {
    return;
  }
  const std::vector<Node> pieces = unwrapped(node).children();
  const Node name = unwrapped(pieces[0]);
  if (name.kind() == NodeKind::parameter && name.text().find('.') == std::string_view::npos) {
    scope.error(
        condition.span,
        fmt::format("`{} = ...` in a head could set an attribute or test a parameter", name.text()),
        fmt::format("write `{0}: ...` for the attribute, or `where {0} = ...` for the parameter",
                    name.text()));
  }
}

}  // namespace

Statement read_statement(Node node, Scope scope) {
  const std::vector<Node> children = node.children();
  Statement statement{.span = node.span(), .role = scope.name(children[1])};
  if (children[0].kind() == NodeKind::typed_variable) {
    statement.owner_pattern = scope.pool().string(fmt::format("{}:*", children[0].first().text()));
    statement.owner = read_expression(children[0].children()[1], scope);
  } else {
    statement.owner = read_expression(children[0], scope);
  }

  std::vector<Formula> conditions;
  bool is_in_head = true;
  for (const Node child : std::span(children).subspan(2)) {
    if (child.kind() == NodeKind::attribute) {
      statement.attributes.push_back(read_attribute(child, scope));
    } else if (child.kind() == NodeKind::body) {
      statement.body = read_body(child, scope);
      is_in_head = false;
    } else {
      conditions.push_back(read_condition(child, scope));
      if (is_in_head) {
        check_head_condition(child, conditions.back(), scope);
      }
    }
  }
  if (!conditions.empty()) {
    conditions.insert(conditions.begin(), std::move(statement.body));
    statement.body = {.span = statement.span, .parts = std::move(conditions)};
  }
  check_attributes_differ(statement, scope);
  std::move(scope).finish(statement);
  return statement;
}

}  // namespace rtcheck::policy
