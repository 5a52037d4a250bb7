#pragma once

#include <span>
#include <string>
#include <vector>

#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// SHA-256 in hex, of text in UTF-8 with line feeds. How files are saved, named or ordered makes no
/// difference.
struct PolicyDigest {
  explicit PolicyDigest(std::span<const Source> sources);

  /// In the order of the sources.
  std::vector<std::string> files;
  /// That of the only file, or else of the different digests, sorted, each followed by a line feed.
  std::string whole;
};

}  // namespace rtcheck::authz
