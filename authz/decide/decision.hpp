#pragma once

#include <vector>

#include "authz/explain/chain.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

struct Decision {
  Answer answer{};
  /// For a permit that is explained.
  std::vector<Link> chain{};
};

}  // namespace rtcheck::authz
