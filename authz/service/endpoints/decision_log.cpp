#include "authz/service/endpoints/decision_log.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <utility>

#include "authz/service/endpoints/log.hpp"

namespace rtcheck::service {
namespace {

constexpr std::size_t max_pending_bytes = std::size_t{64} << 20U;

std::uint64_t lines_in(std::string_view text) {
  return static_cast<std::uint64_t>(std::ranges::count(text, '\n'));
}

}  // namespace

DecisionLog::DecisionLog(std::string path) : path_(std::move(path)), file_(open_file()) {
  if (!file_) {
    throw std::runtime_error(
        fmt::format("cannot write `{}`: {}", path_, std::generic_category().message(errno)));
  }
  // A mistyped argument must not damage a policy or a store.
  if (std::error_code ignored; path_ != "-" && std::filesystem::is_regular_file(path_, ignored)) {
    if (char first = '{'; std::ifstream(path_) >> first && first != '{' && first != '\0') {
      throw std::runtime_error(fmt::format("`{}` is not a decision log", path_));
    }
  }
  writer_ = std::jthread([this](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
      flush();
    }
    flush();
  });
}

DecisionLog::File DecisionLog::open_file() const {
  // NOLINTNEXTLINE(*-vararg): POSIX has no other
  const int file = path_ == "-" ? dup(STDOUT_FILENO)
                                : open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC,
                                       S_IRUSR | S_IWUSR | S_IRGRP);
  return {file < 0 ? nullptr : fdopen(file, "w"), std::fclose};
}

void DecisionLog::add(std::string_view lines) {
  const std::scoped_lock lock(mutex_);
  if (pending_.size() < max_pending_bytes) {
    pending_ += lines;
  } else {
    lost_lines_ += lines_in(lines);
  }
}

void DecisionLog::flush() {
  std::string lines;
  {
    const std::scoped_lock lock(mutex_);
    lines.swap(pending_);
  }
  if (must_reopen_.exchange(false)) {
    if (File file = open_file()) {
      file_ = std::move(file);
    } else {
      note("cannot open the decision log again, so it goes on in the old file");
    }
  }
  if (lines.empty()) {
    return;
  }
  // A failed write may have left part of a line.
  const bool is_written = (!is_failing_ || std::fputc('\n', file_.get()) != EOF) &&
                          std::fwrite(lines.data(), 1, lines.size(), file_.get()) == lines.size() &&
                          std::fflush(file_.get()) == 0;
  if (!is_written) {
    lost_lines_ += lines_in(lines);
  }
  if (!std::exchange(is_failing_, !is_written) && !is_written) {
    note("cannot write the decision log: " + std::generic_category().message(errno));
  }
}

}  // namespace rtcheck::service
