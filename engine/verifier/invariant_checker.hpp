#pragma once

#include <map>
#include <set>
#include <vector>

#include "engine/evaluate/rules/branch.hpp"
#include "engine/verifier/evidence/findings.hpp"

namespace rtcheck::engine {

/// Checks upper bounds against the clauses as they were read, so that it relies on no search, no
/// reformulation and no acceleration. A negated atom is read from the claims' lower bounds, for
/// which the engine is trusted.
class InvariantChecker {
 public:
  /// Begins a pass of the evaluation. Products are searched within the bound.
  InvariantChecker(Evaluation& evaluation, const Claims& claims, Bound bound);

  /// Whether no clause leads from inside the upper bounds to outside them.
  bool is_inductive();
  /// A range that holds every value of the goal that the upper bounds allow.
  Interval outer_range(const Goal& goal);
  /// The relations whose lower bounds the check has relied on.
  [[nodiscard]] const std::set<RelationId>& trusted() const { return trusted_; }

 private:
  struct Loaded {
    const Claim* claim;
    SetId upper;
    SetId lower = none<SetId>;
  };
  /// A branch before a literal. An atom is read from each claim that fits it, in turn.
  struct Position {
    Branch branch;
    std::size_t step = 0;
    std::vector<Loaded*> unread{};
  };
  using Receiver = std::function<bool(Branch&)>;

  std::vector<Loaded*> claims_on(const Literal& atom, Branch& branch);
  bool run(const Clause& clause, Values call, const Plan& plan, const Receiver& receive);
  void read(const Literal& atom, Loaded& loaded, Branch& branch, Branches& ways);
  bool is_kept(const Loaded& loaded);

  Evaluation& evaluation_;
  std::multimap<std::pair<RelationId, std::vector<Value>>, Loaded> claims_;
  /// For each relation, which columns its claims' patterns fix.
  std::map<RelationId, std::set<std::vector<bool>>> shapes_;
  std::set<RelationId> trusted_;
};

}  // namespace rtcheck::engine
