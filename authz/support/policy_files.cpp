#include "authz/support/policy_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "engine/text/unicode.hpp"
#include "policy/syntax/limits.hpp"

namespace rtcheck::authz {
namespace {

namespace fs = std::filesystem;

/// Follows links, and visits each folder once.
std::set<fs::path> files_below(const fs::path& root, PolicyFiles::Kind kind,
                               std::vector<Diagnostic>& errors) {
  std::set<fs::path> files;
  std::set<fs::path> visited;
  for (std::vector pending{root}; !pending.empty();) {
    const fs::path path = std::move(pending.back());
    pending.pop_back();
    std::error_code error;
    const fs::file_type type = fs::status(path, error).type();
    if (type == fs::file_type::directory && visited.insert(fs::canonical(path, error)).second &&
        !error) {
      for (fs::directory_iterator entry(path, error); !error && entry != fs::directory_iterator();
           entry.increment(error)) {
        pending.push_back(entry->path());
      }
    } else if (type == fs::file_type::regular && has_name_for(kind, path)) {
      files.insert(path);
    } else if (type != fs::file_type::directory && has_name_for(kind, path) && !error) {
      error = std::make_error_code(std::errc::not_supported);
    }
    if (error) {
      errors.push_back(unreadable(path.string(), error));
    }
  }
  return files;
}

}  // namespace

bool has_name_for(PolicyFiles::Kind kind, const fs::path& path) {
  const std::string name = engine::ascii_lower(path.filename().string());
  if (kind == PolicyFiles::Kind::expectations) {
    return name.ends_with(".rttest");
  }
  return kind == PolicyFiles::Kind::policy ? name.ends_with(".rt")
                                           : name.ends_with(".jwt") || name.ends_with(".jws");
}

void PolicyFiles::add(const fs::path& path, Kind kind) {
  if (std::error_code ignored; !fs::is_directory(path, ignored)) {
    add(InputFile(path));
    return;
  }
  const std::set<fs::path> files = files_below(path, kind, errors);
  if (files.empty()) {
    const bool is_policy = kind == Kind::policy;
    errors.push_back(
        {.message = fmt::format("the folder `{}` has no `.{}` file",
                                engine::printable(path.string()), is_policy ? "rt" : "jwt"),
         .hint = fmt::format("name a {} file, or a folder that holds some",
                             is_policy ? "policy" : "credential")});
  }
  for (const fs::path& file : files) {
    add(InputFile(file));
  }
}

std::vector<fs::path> PolicyFiles::paths_for(const fs::path& path, Kind kind) {
  if (std::error_code ignored; !fs::is_directory(path, ignored)) {
    return {path};
  }
  std::vector<Diagnostic> errors;
  const std::set<fs::path> files = files_below(path, kind, errors);
  return {files.begin(), files.end()};
}

void PolicyFiles::add(InputFile input) {
  std::string text;
  bool is_too_large = input.expected_size() > engine::max_file_bytes;
  text.reserve(is_too_large ? 0 : input.expected_size());
  for (auto bytes = input.read(); !bytes.empty() && !is_too_large; bytes = input.read()) {
    is_too_large = text.size() + bytes.size() > engine::max_file_bytes;
    text += is_too_large ? "" : bytes;
  }
  if (is_too_large) {
    errors.push_back(
        {.message = fmt::format("`{}` has more than {} bytes", engine::printable(input.name()),
                                engine::max_file_bytes),
         .hint = "split it into several files"});
  } else if (input.error()) {
    errors.push_back(unreadable(input.name(), input.error()));
  } else {
    sources.push_back({.name = input.name(), .text = std::move(text)});
  }
}

}  // namespace rtcheck::authz
