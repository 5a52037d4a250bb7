#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <thread>
#include <vector>

namespace rtcheck::service {

/// Calls `reload` on a thread of its own when files change, or after `trigger`.
class FileWatch {
 public:
  using ListFiles = std::function<std::vector<std::filesystem::path>()>;

  /// Records the files' current state, so construct it before they are first read.
  explicit FileWatch(ListFiles list_files) : list_files_(std::move(list_files)), loaded_(look()) {}

  /// Watches until the returned thread is destroyed. `is_due` can ask for a reload although no file
  /// changed. Neither function may throw.
  [[nodiscard]] std::jthread start(std::function<void()> reload, std::function<bool()> is_due);
  void trigger() { is_triggered_ = true; }

 private:
  [[nodiscard]] std::string look() const;

  ListFiles list_files_;
  std::string loaded_;
  std::atomic<bool> is_triggered_ = false;
};

}  // namespace rtcheck::service
