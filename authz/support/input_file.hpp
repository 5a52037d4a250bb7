#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string_view>
#include <system_error>

#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// A file, a pipe or standard input, read as its bytes arrive.
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path);
  static InputFile standard_input();

  /// The next bytes, which last until the next call. Empty at the end and after an error.
  std::string_view read();

  /// Zero if the size is unknown.
  [[nodiscard]] std::size_t expected_size() const;
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::error_code error() const { return error_; }

 private:
  InputFile() = default;

  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, nullptr};
  std::error_code error_;
  std::string buffer_;
};

Diagnostic unreadable(std::string_view name, std::error_code error);

}  // namespace rtcheck::authz
