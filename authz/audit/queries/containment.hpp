#pragma once

#include "authz/audit/queries/example.hpp"
#include "authz/audit/queries/open_policy.hpp"
#include "engine/constraints/context.hpp"

namespace rtcheck::audit {

/// For one membership: whether the policy `more` permits a request that the policy `fewer` does
/// not.
struct Containment {
  /// It is proved that there is no such request.
  bool is_ruled_out = false;
  /// False if it is also proved that `fewer` permits every request that `more` leaves undefined.
  bool may_differ = true;
  /// The query's share of the budget ran out.
  bool is_over_budget = false;
  /// Such a request, confirmed by deciding it against both policies.
  std::optional<Example> example{};
};

/// Checks, one membership at a time, that all that one policy permits is also permitted by another.
class ContainmentChecker {
 public:
  enum class Wanted : std::uint8_t { verdict, example };

  /// A null `fewer` stands for a policy that permits nothing. A parameter that both policies have
  /// must have the same type in both.
  ContainmentChecker(OpenPolicy& more, OpenPolicy* fewer);

  Containment find(const Request& membership, Wanted wanted);

 private:
  /// One comparison, for the requests that test exactly one given set of attributes.
  class Trial;

  struct Column {
    std::string name;
    engine::Sorts sorts;
  };

  [[nodiscard]] bool is_confirmed(const Example& example) const;
  std::set<std::vector<std::string>> attribute_sets(const Request& membership);

  OpenPolicy& more_;
  OpenPolicy* fewer_;
  /// The parameters of both policies, sorted by name.
  std::vector<Column> parameters_;
  engine::Context context_{nullptr};
};

}  // namespace rtcheck::audit
