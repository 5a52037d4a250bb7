#include "policy/analysis/member_sources.hpp"

#include <algorithm>
#include <span>

namespace rtcheck::policy {
namespace {

void merge(MemberSources& whole, const MemberSources& part) {
  whole.roles.insert(whole.roles.end(), part.roles.begin(), part.roles.end());
  whole.names.insert(whole.names.end(), part.names.begin(), part.names.end());
  whole.is_open |= part.is_open;
}

MemberSources one_of_names(std::span<const Expression> choices, const Statement& statement) {
  MemberSources sources;
  for (const Expression& choice : choices) {
    if (choice.kind == Expression::Kind::literal || choice.kind == Expression::Kind::parameter ||
        is_owner_variable(choice, statement)) {
      sources.names.push_back(&choice);
    } else {
      sources.is_open = true;
    }
  }
  return sources;
}

MemberSources sources_in(const Formula& formula, const Statement& statement);

/// The sources of the most restrictive conjunct. One that reads a parameter ranks as wider, since a
/// missing parameter allows anyone.
MemberSources narrowest_part(const Formula& all, const Statement& statement) {
  const auto width = [](const MemberSources& sources) {
    const bool reads_parameter = std::ranges::any_of(sources.names, [](const Expression* name) {
      return name->kind == Expression::Kind::parameter;
    });
    return std::tuple(sources.is_open, reads_parameter, !sources.roles.empty());
  };
  MemberSources narrowest{.is_open = true};
  for (const Formula& part : all.parts) {
    MemberSources sources = sources_in(part, statement);
    if (sources.is_open && narrowest.is_open) {
      merge(narrowest, sources);
    } else if (width(sources) < width(narrowest)) {
      narrowest = std::move(sources);
    }
  }
  return narrowest;
}

MemberSources sources_in(const Formula& formula, const Statement& statement) {
  const std::span operands(formula.operands);
  if (formula.kind == Formula::Kind::all || formula.kind == Formula::Kind::some) {
    return narrowest_part(formula, statement);
  }
  if (formula.kind == Formula::Kind::any) {
    MemberSources sources;
    for (const Formula& part : formula.parts) {
      merge(sources, sources_in(part, statement));
    }
    return sources;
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

MemberSources member_sources_of(const Statement& statement) {
  return sources_in(statement.body, statement);
}

}  // namespace rtcheck::policy
