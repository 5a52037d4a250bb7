#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rtcheck/rtcheck.hpp"

namespace rtcheck::store {

/// Where a policy's files are.
struct Paths {
  std::vector<std::string> policy{};
  std::vector<std::string> credentials{};
  std::optional<std::string> audience{};
};

/// The files to which a store's entries are added. They must be valid without the store.
struct BasePolicy {
  /// Throws authz::InputError.
  static BasePolicy read(const Paths& paths);

  std::vector<Source> sources;
  Credentials credentials;
  /// The policy of the files and their credentials, without the store's entries.
  Policy policy;
  /// The policy's digest, as proofs record it.
  std::string sha256;
};

}  // namespace rtcheck::store
