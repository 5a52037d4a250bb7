#pragma once

#include <chrono>
#include <cstdint>
#include <stop_token>

#include "engine/evaluate/rules/settings.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::cli {

/// While this object lives, Ctrl-C stops the engine instead of the process, and a long run shows
/// its progress on a terminal. A second Ctrl-C ends the process.
class Progress {
 public:
  explicit Progress(const Options& options);
  Progress(const Progress&) = delete;
  Progress(Progress&&) = delete;
  Progress& operator=(const Progress&) = delete;
  Progress& operator=(Progress&&) = delete;
  ~Progress();

  [[nodiscard]] const engine::Settings& settings() const { return settings_; }
  [[nodiscard]] bool is_interrupted() const { return stop_.stop_requested(); }
  /// Erases the line, before anything else is printed.
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  void on_progress(std::uint64_t steps);

  std::stop_source stop_;
  engine::Settings settings_;
  bool is_shown_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_shown_ = start_;
  std::size_t width_ = 0;
};

}  // namespace rtcheck::cli
