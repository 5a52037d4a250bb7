#include "policy/analysis/member_sources.hpp"

#include <algorithm>
#include <span>

namespace rtcheck::policy {
namespace {

void merge(Supply& whole, const Supply& part) {
  whole.roles.insert(whole.roles.end(), part.roles.begin(), part.roles.end());
  whole.names.insert(whole.names.end(), part.names.begin(), part.names.end());
  whole.is_open |= part.is_open;
}

Supply one_of_names(std::span<const Expression> choices, const Statement& statement) {
  Supply supply;
  for (const Expression& choice : choices) {
    if (choice.kind == Expression::Kind::literal || choice.kind == Expression::Kind::parameter ||
        is_owner_variable(choice, statement)) {
      supply.names.push_back(&choice);
    } else {
      supply.is_open = true;
    }
  }
  return supply;
}

Supply supply_in(const Formula& formula, const Statement& statement);

/// A parameter may be missing, and then allows anyone.
Supply narrowest_part(const Formula& all, const Statement& statement) {
  const auto width = [](const Supply& supply) {
    const bool reads_parameter = std::ranges::any_of(supply.names, [](const Expression* name) {
      return name->kind == Expression::Kind::parameter;
    });
    return std::tuple(supply.is_open, reads_parameter, !supply.roles.empty());
  };
  Supply narrowest{.is_open = true};
  for (const Formula& part : all.parts) {
    Supply supply = supply_in(part, statement);
    if (supply.is_open && narrowest.is_open) {
      merge(narrowest, supply);
    } else if (width(supply) < width(narrowest)) {
      narrowest = std::move(supply);
    }
  }
  return narrowest;
}

Supply supply_in(const Formula& formula, const Statement& statement) {
  const std::span operands(formula.operands);
  if (formula.kind == Formula::Kind::all || formula.kind == Formula::Kind::some) {
    return narrowest_part(formula, statement);
  }
  if (formula.kind == Formula::Kind::any) {
    Supply supply;
    for (const Formula& part : formula.parts) {
      merge(supply, supply_in(part, statement));
    }
    return supply;
  }
  if (formula.kind == Formula::Kind::membership && is_this(operands[0])) {
    return {.roles = {&formula}};
  }
  const bool equates =
      formula.kind == Formula::Kind::comparison && formula.comparison == Comparison::equal;
  if ((equates || formula.kind == Formula::Kind::one_of) && is_this(operands[0])) {
    return one_of_names(operands.subspan(1), statement);
  }
  if ((equates || formula.kind == Formula::Kind::contains) && is_this(operands[1])) {
    return one_of_names(operands.first(1), statement);
  }
  return {.is_open = true};
}

}  // namespace

Supply supply_of(const Statement& statement) { return supply_in(statement.body, statement); }

}  // namespace rtcheck::policy
