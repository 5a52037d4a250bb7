#pragma once

#include <filesystem>
#include <vector>

#include "authz/support/input_error.hpp"
#include "authz/support/input_file.hpp"

namespace rtcheck::authz {

/// Collects the text of a policy's files. A skipped file could hold a ban, so every failure to read
/// one is an error.
struct PolicyFiles {
  enum class Kind : std::uint8_t { policy, tokens, expectations };

  /// Adds a file, or every file of that kind below a folder: `.rt`, `.jwt` and `.jws`, or
  /// `.rttest`.
  void add(const std::filesystem::path& path, Kind kind = Kind::policy);
  void add(InputFile input);
  void add_all(const auto& paths, Kind kind) {
    for (const auto& path : paths) {
      add(path, kind);
    }
  }

  /// What `add` would read for a path, as far as it can be told.
  static std::vector<std::filesystem::path> paths_for(const std::filesystem::path& path, Kind kind);

  /// Throws InputError if there is any error.
  std::vector<Source> take() && {
    return errors.empty() ? std::move(sources) : throw InputError(std::move(errors));
  }

  std::vector<Source> sources{};
  std::vector<Diagnostic> errors{};
};

/// Judges by the file extension, ignoring case.
bool has_name_for(PolicyFiles::Kind kind, const std::filesystem::path& path);

/// An `.rt` file, or a folder.
inline bool names_policy(const std::filesystem::path& path) {
  std::error_code ignored;
  return has_name_for(PolicyFiles::Kind::policy, path) ||
         std::filesystem::is_directory(path, ignored);
}

}  // namespace rtcheck::authz
