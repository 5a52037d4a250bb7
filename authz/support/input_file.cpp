#include "authz/support/input_file.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "engine/text/unicode.hpp"

namespace rtcheck::authz {

InputFile::InputFile(const std::filesystem::path& path)
    : name_(path.string()), file_(std::fopen(path.c_str(), "rbe"), std::fclose) {
  if (!file_) {
    error_.assign(errno, std::generic_category());
  }
}

InputFile InputFile::standard_input() {
  InputFile input;
  input.name_ = "<stdin>";
  input.file_ = {stdin, [](std::FILE* /*unused*/) { return 0; }};
  return input;
}

std::size_t InputFile::expected_size() const {
  struct stat status{};
  return file_ && fstat(fileno(file_.get()), &status) == 0
             ? static_cast<std::size_t>(status.st_size)
             : 0;
}

// Unlike fread, read returns what a pipe has without waiting for a full buffer.
std::string_view InputFile::read() {
  constexpr std::size_t chunk_bytes = std::size_t{1} << 16U;
  buffer_.resize(chunk_bytes);
  while (!error_) {
    const ssize_t count = ::read(fileno(file_.get()), buffer_.data(), buffer_.size());
    if (count >= 0) {
      return {buffer_.data(), static_cast<std::size_t>(count)};
    }
    if (errno != EINTR) {
      error_.assign(errno, std::generic_category());
    }
  }
  return {};
}

Diagnostic unreadable(std::string_view name, std::error_code error) {
  return {.message = fmt::format("cannot read `{}`: {}", engine::printable(name), error.message()),
          .hint = "check the path and its permissions"};
}

}  // namespace rtcheck::authz
