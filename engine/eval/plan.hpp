#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "engine/program/program.hpp"

namespace rtcheck::engine {

/// A rule's literals in the order in which to run them. Any order gives the same answers,
/// because a literal that runs early leaves a constraint. A good one keeps values ground.
using Plan = std::vector<const Literal*>;

/// `call` has a constant in each column that is known; it may be empty if none is.
Plan make_plan(const Program& program, const Rule& rule, Values call);

/// The plans that one thread has made for one program's rules.
class PlanCache {
 public:
  explicit PlanCache(const Program& program) : program_(&program) {}
  const Plan& plan_for(const Rule& rule, Values call);

 private:
  const Program* program_;
  std::map<std::pair<const Rule*, std::uint64_t>, Plan> plans_;
};

}  // namespace rtcheck::engine
