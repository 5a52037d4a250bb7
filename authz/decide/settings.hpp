#pragma once

#include "engine/eval/deepening.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

inline engine::Allowance allowance_for(const Options& options) {
  return {.steps = options.budget, .deadline = options.deadline, .stop = options.stop};
}

inline engine::Settings settings_for(const Options& options) {
  return {.allowance = allowance_for(options),
          .bound = options.bound ? std::optional(engine::Bound(*options.bound)) : std::nullopt,
          .textbook = options.textbook};
}

}  // namespace rtcheck::authz
