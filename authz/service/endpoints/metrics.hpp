#pragma once

#include <array>
#include <atomic>
#include <chrono>

#include "authz/service/http/message.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::service {

/// Thread-safe counters. No label value comes from a caller.
class Metrics {
 public:
  void count_response(http::Status status, std::chrono::steady_clock::duration time);
  void count_decisions(Verdict verdict, std::uint64_t count) {
    if (count > 0) {
      bump(verdicts_.at(static_cast<std::size_t>(verdict)), count);
    }
  }
  void count_reload(bool succeeded);

  /// In Prometheus's text format.
  [[nodiscard]] std::string text() const;

 private:
  using Counter = std::atomic<std::uint64_t>;
  static constexpr std::array<std::int64_t, 6> bucket_microseconds{10,     100,     1'000,
                                                                   10'000, 100'000, 1'000'000};

  static void bump(Counter& counter, std::uint64_t by = 1) {
    counter.fetch_add(by, std::memory_order_relaxed);
  }

  std::array<Counter, 600> statuses_{};
  std::array<Counter, 5> verdicts_{};
  std::array<Counter, bucket_microseconds.size() + 1> buckets_{};
  Counter nanoseconds_ = 0;
  Counter reloads_ = 0;
  std::atomic<bool> has_failed_reload_ = false;
};

/// One metric with one value. `labels` must include its braces.
std::string metric_text(std::string_view name, std::string_view type, std::string_view help,
                        std::uint64_t value, std::string_view labels = "");

}  // namespace rtcheck::service
