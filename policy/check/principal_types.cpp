#include "policy/check/principal_types.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "policy/syntax/source.hpp"

namespace rtcheck::policy {
namespace {

/// Whether a string, or a pattern, fits no principal that starts with `type`.
bool misses(std::string_view text, bool is_pattern, std::string_view type) {
  const std::size_t star = is_pattern ? text.find('*') : std::string_view::npos;
  return !text.starts_with(type) &&
         (star == std::string_view::npos || !type.starts_with(text.substr(0, star)));
}

void check_tests_of(const Expression& principal, Value type_pattern, const Statement& statement,
                    const engine::ValuePool& pool, Diagnostics& diagnostics) {
  const std::string_view type =
      pool.text(type_pattern).substr(0, pool.text(type_pattern).size() - 1);
  const bool is_owner = principal.kind == Expression::Kind::variable;
  const std::string_view name =
      is_owner ? pool.text(statement.variables[principal.variable].name) : "this";
  // A body term such as `Ann` is not a test that the author wrote. It is recognised by its operand
  // having the span of the whole formula.
  for_each_formula(statement.body, [&](const Formula& test) {
    const auto is_principal = [&](const Expression& operand) {
      return operand.kind == principal.kind && operand.variable == principal.variable &&
             (operand.span.begin != test.span.begin || operand.span.end != test.span.end);
    };
    const bool is_pattern = test.kind == Formula::Kind::like;
    const auto subjects = std::span(test.operands)
                              .first(test.kind == Formula::Kind::one_of ? 1 : test.operands.size());
    if (!test.path.empty() || std::ranges::none_of(subjects, is_principal)) {
      return;
    }
    for (const Expression& operand : test.operands) {
      if (operand.value.is_string() && misses(pool.text(operand.value), is_pattern, type)) {
        diagnostics.add(
            {.severity = is_pattern && is_owner ? Severity::error : Severity::warning,
             .span = operand.span,
             .message =
                 fmt::format("this never matches `{}`, which starts with \"{}\"", name, type),
             .hint = fmt::format(
                 "`{}` is the whole principal: write {}", name,
                 printable(engine::quoted(fmt::format("{}{}", type, pool.text(operand.value)))))});
      }
    }
  });
}

}  // namespace

void check_principal_types(const Statement& statement, const engine::ValuePool& pool,
                           Diagnostics& diagnostics) {
  if (!statement.owner_pattern.is_unbound()) {
    check_tests_of(statement.owner, statement.owner_pattern, statement, pool, diagnostics);
  }
  const Formula* first = &statement.body;
  while (first->kind == Formula::Kind::all && !first->parts.empty()) {
    first = first->parts.data();
  }
  // A body starts with a term, and the only term that is a pattern is `type:*`.
  if (first->kind == Formula::Kind::like) {
    check_tests_of(first->operands[0], first->operands[1].value, statement, pool, diagnostics);
  }
}

}  // namespace rtcheck::policy
