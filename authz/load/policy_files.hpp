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
  /// A file, or a folder for every `.rt` file below it.
  void add(const std::filesystem::path& path);
  void add(InputFile input);

  std::vector<Source> sources{};
  std::vector<Diagnostic> errors{};
};

}  // namespace rtcheck::authz
