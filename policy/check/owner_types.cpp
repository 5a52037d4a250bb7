#include "policy/check/owner_types.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "policy/source/unicode.hpp"

namespace rtcheck::policy {

void check_owner_type(const Statement& statement, const engine::ValuePool& pool,
                      Diagnostics& diagnostics) {
  if (statement.owner_pattern.is_unbound()) {
    return;
  }
  std::string_view type = pool.text(statement.owner_pattern);
  type.remove_suffix(1);
  const std::string_view name = pool.text(statement.variables[statement.owner.variable].name);

  const auto check = [&](const Expression& operand, bool is_pattern) {
    const std::string_view text = pool.text(operand.value);
    const std::size_t star = is_pattern ? text.find('*') : std::string_view::npos;
    if (!text.starts_with(type) &&
        (star == std::string_view::npos || !type.starts_with(text.substr(0, star)))) {
      diagnostics.add(
          {.severity = is_pattern ? Severity::error : Severity::warning,
           .span = operand.span,
           .message = fmt::format("this never matches `{}`, which starts with \"{}\"", name, type),
           .hint = fmt::format("the variable is the whole principal: write {}",
                               printable(engine::quoted(std::string(type) + std::string(text))))});
    }
  };
  for_each_formula(statement.body, [&](const Formula& formula) {
    const auto& operands = formula.operands;
    const auto is_owner = [&](const Expression& operand) {
      return operand.variable == statement.owner.variable;
    };
    const bool compares_owner =
        formula.kind == Formula::Kind::comparison
            ? std::ranges::any_of(operands, is_owner)
            : !operands.empty() && formula.path.empty() && is_owner(operands[0]);
    for (const Expression& operand : operands) {
      if (compares_owner && operand.value.is_string()) {
        check(operand, formula.kind == Formula::Kind::like);
      }
    }
  });
}

}  // namespace rtcheck::policy
