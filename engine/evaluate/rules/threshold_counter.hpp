#pragma once

#include <functional>
#include <map>
#include <set>
#include <vector>

#include "engine/evaluate/rules/branch.hpp"

namespace rtcheck::engine {

/// Evaluates a threshold literal for one branch, as the answers to its atom arrive.
class ThresholdCounter {
 public:
  /// Takes a branch that satisfies the literal, and says whether more are wanted.
  using Receiver = std::function<bool(Branch&)>;

  /// Calls `receive` for each way to reach the threshold that the new answer makes possible.
  void add(Evaluation& evaluation, const Branch& branch, const Literal& literal, AnswerId answer,
           const Receiver& receive);

 private:
  /// The ground answers that differ only in the counted column.
  struct Group {
    std::vector<AnswerId> certain;
    std::set<Value> counted;
  };

  void count(Evaluation& evaluation, const Branch& branch, const Literal& literal, AnswerId answer,
             const Receiver& receive);
  void search(Evaluation& evaluation, const Branch& branch, const Literal& literal, AnswerId answer,
              const Receiver& receive) const;

  std::map<std::vector<Value>, Group> groups_;
  std::vector<AnswerId> symbolic_;
  std::vector<AnswerId> ground_;
};

}  // namespace rtcheck::engine
