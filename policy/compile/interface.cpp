#include "policy/compile/interface.hpp"

namespace rtcheck::policy {
namespace {

Interface::Occurrences count_in(const auto& tree, const Formula& formula) {
  Interface::Occurrences counts;
  for_each_leaf(tree, [&](const Expression& leaf) {
    if (leaf.kind == Expression::Kind::variable) {
      ++counts[leaf.variable];
    }
  });
  for_each_formula(formula, [&](const Formula& part) {
    for (const VariableId id : part.quantified) {
      ++counts[id];
    }
  });
  return counts;
}

}  // namespace

Interface::Occurrences Interface::occurrences_in(const Statement& statement) {
  return count_in(statement, statement.body);
}

Interface::Interface(const Formula& part, const Occurrences* whole) {
  const VariableSet bound = bound_by(part);
  for (const auto& [id, count] : count_in(part, part)) {
    if (whole == nullptr || count < whole->at(id)) {
      (bound[index_of(id)] ? bound_ : needed_).push_back(id);
    }
  }
  for_each_leaf(
      part, [&](const Expression& leaf) { has_member_ |= leaf.kind == Expression::Kind::member; });
}

std::vector<VariableId> Interface::variables() const {
  std::vector<VariableId> all = needed_;
  all.insert(all.end(), bound_.begin(), bound_.end());
  return all;
}

std::vector<engine::Term> Interface::arguments(RuleWriter& rule) const {
  std::vector<engine::Term> terms;
  terms.reserve(size());
  for (const VariableId id : needed_) {
    terms.push_back(rule.variable(id));
  }
  if (has_member_) {
    terms.push_back(rule.member());
  }
  for (const VariableId id : bound_) {
    terms.push_back(rule.variable(id));
  }
  return terms;
}

std::vector<engine::Term> Interface::head(RuleWriter& rule) const {
  std::vector<engine::Term> terms = arguments(rule);
  for (const engine::Term term : terms) {
    rule.trust(term);
  }
  return terms;
}

}  // namespace rtcheck::policy
