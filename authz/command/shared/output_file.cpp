#include "authz/command/shared/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <filesystem>

#include "authz/command/shared/input.hpp"
#include "authz/support/crypto/bytes.hpp"
#include "engine/text/encoding.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::cli {
namespace {

[[noreturn]] void fail_to_write(const std::string& path, int error) {
  throw InputError(fmt::format("cannot write `{}`: {}", engine::printable(path),
                               std::generic_category().message(error)),
                   error == EEXIST ? "a key is never overwritten; choose another name"
                                   : "check that its folder exists, and may be written to");
}

/// Returns zero, or an `errno` value.
int write_and_close(int file, std::string_view text, bool is_regular) {
  int error = 0;
  while (!text.empty() && error == 0) {
    const ssize_t written = ::write(file, text.data(), text.size());
    error = written < 0 && errno != EINTR ? errno : 0;
    text.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
  }
  if (error == 0 && is_regular && fsync(file) != 0) {
    error = errno;
  }
  return close(file) != 0 && error == 0 ? errno : error;
}

/// Returns zero, or an `errno` value.
int write_file(const std::string& path, std::string_view text, int flags, mode_t mode) {
  const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC | flags,
                        mode);  // NOLINT(*-vararg): POSIX has no other
  const bool is_new = (flags & O_EXCL) != 0;
  const int error = file < 0 ? errno : write_and_close(file, text, is_new);
  if (error != 0 && file >= 0 && is_new) {
    unlink(path.c_str());
  }
  return error;
}

}  // namespace

void create_secret_file(const std::string& path, std::string_view text) {
  if (const int error = write_file(path, text, O_CREAT | O_EXCL, S_IRUSR | S_IWUSR); error != 0) {
    fail_to_write(path, error);
  }
}

void require_replaceable(const std::string& path, std::string_view option, std::string_view what,
                         bool (*is_such)(std::string_view)) {
  if (std::error_code ignored; std::filesystem::is_regular_file(path, ignored)) {
    if (const std::string old = engine::decoded(read_source(path).text);
        !old.empty() && !is_such(old)) {
      throw InputError(
          fmt::format("`{}` is not {}, and would be overwritten", engine::printable(path), what),
          fmt::format("give {} another name", option));
    }
  }
}

void replace_file(const std::string& path, std::string_view text) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::file_status old = fs::status(path, ignored);
  int error = 0;
  if (fs::is_other(old)) {
    error = write_file(path, text, 0, 0);
  } else {
    const std::string target = fs::exists(old) ? fs::canonical(path).string() : path;
    const std::string draft = fmt::format("{}.{}", target, authz::to_hex(authz::random_bytes(4)));
    error = write_file(draft, text, O_CREAT | O_EXCL,
                       fs::exists(old) ? static_cast<mode_t>(old.permissions()) : DEFFILEMODE);
    if (error == 0 && fs::exists(old)) {
      // The umask may have narrowed the permissions.
      fs::permissions(draft, old.permissions(), ignored);
    }
    if (error == 0 && rename(draft.c_str(), target.c_str()) != 0) {
      error = errno;
      unlink(draft.c_str());
    }
  }
  if (error != 0) {
    fail_to_write(path, error);
  }
}

}  // namespace rtcheck::cli
