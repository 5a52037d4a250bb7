#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <stop_token>

namespace rtcheck::engine {

enum class Interruption : std::uint8_t { budget, deadline, cancelled, number_too_large };

/// Thrown when a limit is reached. It unwinds the work up to the owner of the Budget.
class Interrupted : public std::exception {
 public:
  explicit Interrupted(Interruption cause) : cause_(cause) {}
  [[nodiscard]] Interruption cause() const { return cause_; }
  [[nodiscard]] const char* what() const noexcept override { return "evaluation interrupted"; }

 private:
  Interruption cause_;
};

/// The caller's limits on one evaluation, which a Budget enforces.
struct Allowance {
  std::uint64_t steps = 0;
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  std::stop_token stop{};
  /// Called every few thousand steps, with the number spent so far.
  std::function<void(std::uint64_t)> on_progress{};

  [[nodiscard]] bool is_watched() const { return deadline || on_progress || stop.stop_possible(); }
};

/// Counts work in steps, so that a busy machine gives the same answer as an idle one.
/// Whatever takes time or memory is charged before it is done.
class Budget {
 public:
  Budget() = default;
  explicit Budget(Allowance allowance) : allowance_(std::move(allowance)) {}

  /// Starts anew, with at most `most` of the allowance's steps.
  void restart(const Allowance& allowance, std::uint64_t most) {
    const bool is_watched = allowance.is_watched();
    if (is_watched || allowance_.is_watched()) [[unlikely]] {
      adopt(allowance);
    }
    allowance_.steps = std::min(allowance.steps, most);
    spent_ = 0;
    next_review_ = is_watched ? 0 : allowance_.steps;
  }

  void spend(std::uint64_t steps) {
    spent_ += steps;
    if (spent_ > next_review_) [[unlikely]] {
      check_limits();
    }
  }
  [[nodiscard]] std::uint64_t spent() const { return spent_; }
  [[nodiscard]] std::uint64_t left() const { return allowance_.steps - spent_; }

  /// Runs `work`, but abandons it and returns false if it takes more than `share` steps. Any other
  /// interruption passes through, including the end of the whole budget.
  bool within(std::uint64_t share, const auto& work) {
    const std::uint64_t whole = allowance_.steps;
    allowance_.steps = spent_ + std::min(share, left());
    next_review_ = std::min(next_review_, allowance_.steps);
    try {
      work();
    } catch (const Interrupted& interrupted) {
      allowance_.steps = whole;
      if (interrupted.cause() != Interruption::budget || spent_ == whole) {
        throw;
      }
      return false;
    } catch (...) {
      allowance_.steps = whole;
      throw;
    }
    allowance_.steps = whole;
    return true;
  }

  /// Like `within`, but abandons `work` once `spent()` would pass `last_step`.
  bool until(std::uint64_t last_step, const auto& work) {
    return spent_ < last_step && within(last_step - spent_, work);
  }

 private:
  void adopt(const Allowance& allowance);
  void check_limits();

  Allowance allowance_;
  std::uint64_t spent_ = 0;
  std::uint64_t next_review_ = 0;
};

}  // namespace rtcheck::engine
