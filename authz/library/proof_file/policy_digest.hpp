#pragma once

#include <span>
#include <string>
#include <vector>

#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Identifies a policy by the SHA-256, in hex, of its text in UTF-8 with line feeds. The encoding,
/// line ends, names and order of its files make no difference.
struct PolicyDigest {
  explicit PolicyDigest(std::span<const Source> sources);

  /// In the order of the sources.
  std::vector<std::string> files;
  /// The digest of the only file, or else the hash of the distinct file digests, sorted, each
  /// followed by a line feed.
  std::string whole;
};

}  // namespace rtcheck::authz
