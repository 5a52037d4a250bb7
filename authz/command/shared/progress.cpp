#include "authz/command/shared/progress.hpp"

#include <fmt/core.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <ctime>

#include "authz/command/shared/output.hpp"
#include "authz/library/decide/settings.hpp"

namespace rtcheck::cli {
namespace {

constexpr std::chrono::milliseconds between_lines(250);

/// The time of the first signal, in milliseconds on the monotonic clock; zero until there is one.
std::atomic<std::int64_t> first_signal = 0;

/// Some tools signal both a process and its group, so a second signal counts only after a while.
void note_signal(int number) {
  constexpr std::int64_t min_gap_milliseconds = 500;
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = 1 + (time.tv_sec * 1000) + (time.tv_nsec / 1'000'000);
  if (first_signal == 0) {
    first_signal = now;
  } else if (now - first_signal > min_gap_milliseconds) {
    std::ignore = std::signal(number, SIG_DFL);
    std::ignore = std::raise(number);
  }
}

}  // namespace

Progress::Progress(const Options& options)
    : settings_(authz::settings_for(options)), is_shown_(is_decorated(stderr)) {
  settings_.allowance.stop = stop_.get_token();
  settings_.allowance.on_progress = [this](std::uint64_t steps) { on_progress(steps); };
  struct sigaction action{};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
}

Progress::~Progress() {
  clear();
  std::ignore = std::signal(SIGINT, SIG_DFL);
}

void Progress::clear() {
  if (width_ > 0) {
    fmt::print(stderr, "\r{:{}}\r", "", std::exchange(width_, 0));
  }
}

void Progress::on_progress(std::uint64_t steps) {
  if (first_signal != 0) {
    stop_.request_stop();
  }
  if (const auto now = is_shown_ ? Clock::now() : start_; now - last_shown_ >= between_lines) {
    last_shown_ = now;
    const std::string line = fmt::format(
        "{:.1f} s, {:.0f}% of the budget; Ctrl-C shows what is known",
        std::chrono::duration<double>(now - start_).count(),
        100.0 * static_cast<double>(steps) / static_cast<double>(settings_.allowance.steps));
    width_ = std::max(width_, line.size());
    fmt::print(stderr, "\r{:{}}", line, width_);
  }
}

}  // namespace rtcheck::cli
