#pragma once

#include "authz/audit/queries/example.hpp"
#include "authz/audit/queries/open_policy.hpp"
#include "engine/constraints/context.hpp"

namespace rtcheck::audit {

/// The requests for one membership that one policy permits and another does not.
struct Containment {
  /// There is proved to be none.
  bool is_ruled_out = false;
  /// False if the other policy is also proved to leave nothing undefined that the one allows.
  bool may_differ = true;
  /// Its share of the budget ran out.
  bool is_over_budget = false;
  /// Both policies have decided it.
  std::optional<Example> example{};
};

class ContainmentChecker {
 public:
  enum class Wanted : std::uint8_t { verdict, example };

  /// Without `fewer`, all that `more` permits is surplus. A parameter of both has one type.
  ContainmentChecker(OpenPolicy& more, OpenPolicy* fewer);

  Containment find(const Request& membership, Wanted wanted);

 private:
  /// One comparison, for the requests that test exactly some attributes.
  class Trial;

  struct Column {
    std::string name;
    engine::Sorts sorts;
  };

  [[nodiscard]] bool is_confirmed(const Example& example) const;
  std::set<std::vector<std::string>> attribute_sets(const Request& membership);

  OpenPolicy& more_;
  OpenPolicy* fewer_;
  /// Those of both policies, by name.
  std::vector<Column> parameters_;
  engine::Context context_{nullptr};
};

}  // namespace rtcheck::audit
