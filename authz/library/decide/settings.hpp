#pragma once

#include "engine/evaluate/rules/settings.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

// Conversions between the public options and causes and those of the engine.

void check_options(const Options& options, std::vector<Diagnostic>& diagnostics);

Cause cause_of(engine::UnknownCause cause);

inline engine::Allowance allowance_for(const Options& options) {
  return {.steps = options.budget, .deadline = options.deadline, .stop = options.stop};
}

inline engine::Settings settings_for(const Options& options) {
  return {.allowance = allowance_for(options),
          .bound = options.bound ? std::optional(engine::Bound(*options.bound)) : std::nullopt,
          .textbook = options.textbook};
}

}  // namespace rtcheck::authz
