#pragma once

#include <vector>

#include "policy/compile/rule_writer.hpp"

namespace rtcheck::policy {

/// What a part of a statement shares with the rest: the columns of its helper relation.
class Interface {
 public:
  /// How often each variable occurs in the whole statement.
  using Occurrences = std::map<VariableId, std::size_t>;
  static Occurrences occurrences_in(const Statement& statement);

  /// Shares the variables that also occur outside `part`, or all its variables if `whole` is null.
  Interface(const Formula& part, const Occurrences* whole);

  [[nodiscard]] std::size_t size() const {
    return needed_.size() + bound_.size() + (has_member_ ? 1 : 0);
  }
  /// The number of leading columns that are inputs: the part does not bind them.
  [[nodiscard]] std::size_t inputs() const { return needed_.size(); }

  [[nodiscard]] std::vector<VariableId> variables() const;

  /// The columns in the rule that uses the helper.
  std::vector<engine::Term> arguments(RuleWriter& rule) const;
  /// The columns in the head of the helper's own rule. The calling rule checks their sorts.
  std::vector<engine::Term> head(RuleWriter& rule) const;

 private:
  std::vector<VariableId> needed_;
  bool has_member_ = false;
  std::vector<VariableId> bound_;
};

}  // namespace rtcheck::policy
