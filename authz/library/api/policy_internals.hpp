#pragma once

#include "authz/library/decide/decider.hpp"

namespace rtcheck {

/// What is inside a Policy, for the store and the service.
struct PolicyInternals {
  /// The policy must have no errors.
  static const authz::Decider& decider_of(const Policy& policy);
};

}  // namespace rtcheck
