#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "authz/explain/chain.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// What the command and the tests can ask beyond the public interface.
struct Extras {
  /// In policy syntax. It takes the place of the request's owner and role.
  std::optional<std::string_view> written_role{};
  /// Gets the links of a permit that is explained.
  std::vector<Link>* chain = nullptr;
  /// Without it the general search runs alone, to be compared with the usual way.
  bool tries_ground = true;
};

struct Decision {
  Answer answer{};
  /// For a permit that is explained.
  std::vector<Link> chain{};
};

}  // namespace rtcheck::authz
