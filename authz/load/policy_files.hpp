#pragma once

#include <filesystem>
#include <vector>

#include "authz/load/input_file.hpp"

namespace rtcheck::authz {

/// Whether it ends in `.rt`, in any letter case.
bool has_policy_name(const std::filesystem::path& path);

/// The text of a policy's files. One that is left out could hold a ban, so every failure is an
/// error.
struct PolicyFiles {
  enum class Kind : std::uint8_t { policy, tokens };

  /// A file, or a folder for every file of the kind below it: `.rt`, or `.jwt` and `.jws`.
  void add(const std::filesystem::path& path, Kind kind = Kind::policy);
  void add(InputFile input);

  /// What `add` would read for a path, as far as it can be told.
  static std::vector<std::filesystem::path> paths_for(const std::filesystem::path& path, Kind kind);

  std::vector<Source> sources{};
  std::vector<Diagnostic> errors{};
};

}  // namespace rtcheck::authz
