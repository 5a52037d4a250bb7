#pragma once

#include <atomic>
#include <cstdio>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

namespace rtcheck::service {

/// Appends lines to a file from a thread of its own, so that a slow disk delays no answer.
class DecisionLog {
 public:
  /// `-` is standard output. Throws a std::runtime_error.
  explicit DecisionLog(std::string path);

  void add(std::string_view lines);
  /// Call after the file has been rotated.
  void reopen() { must_reopen_ = true; }
  /// The number of lines dropped because the disk failed or fell far behind.
  [[nodiscard]] std::uint64_t lost_lines() const { return lost_lines_; }

 private:
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  [[nodiscard]] File open_file() const;
  void flush();

  std::string path_;
  File file_;
  std::mutex mutex_;
  std::string pending_;
  std::atomic<bool> must_reopen_ = false;
  std::atomic<std::uint64_t> lost_lines_ = 0;
  bool is_failing_ = false;
  std::jthread writer_;
};

}  // namespace rtcheck::service
