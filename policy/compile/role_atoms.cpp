#include "policy/compile/role_atoms.hpp"

#include <tuple>

namespace rtcheck::policy {

using engine::Term;

void write_step(RuleWriter& rule, const RoleRelation& role, const Step& step, Term owner,
                Term member, const engine::ValuePool& pool, const SameSort& require_same_sort) {
  std::vector<Term> terms{owner, member};
  terms.resize(RoleRelation::first_attribute + role.attributes.size());
  std::vector<std::tuple<const Argument*, Term, Term>> tests;
  for (const Argument& argument : step.arguments) {
    Term& column = terms[role.column_of(argument.name)];
    const Term value = rule.term(argument.value);
    if (column.kind == Term::Kind::wildcard && argument.comparison == Comparison::equal) {
      column = value;
      continue;
    }
    if (column.kind == Term::Kind::wildcard) {
      column = rule.temporary(std::string(pool.text(argument.name)), attribute_label);
    }
    tests.emplace_back(&argument, column, value);
  }
  rule.add({.terms = std::move(terms), .relation = role.relation});
  rule.trust(owner);
  rule.trust(member);
  for (const auto& [argument, column, value] : tests) {
    // An attribute that is absent, or of another type, matches no test, not even `!=`.
    if (argument->comparison == Comparison::not_equal) {
      require_same_sort(column, argument->value, value);
    }
    rule.compare(column, argument->comparison, value);
  }
}

}  // namespace rtcheck::policy
