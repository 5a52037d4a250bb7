#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <thread>
#include <vector>

namespace rtcheck::service {

/// Calls `reload` on a thread of its own when files change, or when it is prodded.
class FileWatch {
 public:
  using ListFiles = std::function<std::vector<std::filesystem::path>()>;

  /// Notes how the files are now, so make it before they are first read.
  explicit FileWatch(ListFiles list_files) : list_files_(std::move(list_files)), loaded_(look()) {}

  /// Until the result is destroyed. Neither function throws, and `is_due` gives a further reason.
  [[nodiscard]] std::jthread start(std::function<void()> reload, std::function<bool()> is_due);
  void trigger() { is_triggered_ = true; }

 private:
  [[nodiscard]] std::string look() const;

  ListFiles list_files_;
  std::string loaded_;
  std::atomic<bool> is_triggered_ = false;
};

}  // namespace rtcheck::service
