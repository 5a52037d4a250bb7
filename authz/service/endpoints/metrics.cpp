#include "authz/service/endpoints/metrics.hpp"

#include <fmt/core.h>
#include <algorithm>

namespace rtcheck::service {
namespace {

std::string heading(std::string_view name, std::string_view type, std::string_view help) {
  return fmt::format("# HELP rtcheck_{0} {2}\n# TYPE rtcheck_{0} {1}\n", name, type, help);
}

}  // namespace

std::string metric_text(std::string_view name, std::string_view type, std::string_view help,
                        std::uint64_t value, std::string_view labels) {
  return fmt::format("{}rtcheck_{}{} {}\n", heading(name, type, help), name, labels, value);
}

void Metrics::count_response(http::Status status, std::chrono::steady_clock::duration time) {
  bump(statuses_.at(static_cast<std::size_t>(status)));
  const auto* bucket = std::ranges::lower_bound(
      bucket_microseconds, std::chrono::ceil<std::chrono::microseconds>(time).count());
  bump(buckets_.at(static_cast<std::size_t>(bucket - bucket_microseconds.begin())));
  bump(nanoseconds_, static_cast<std::uint64_t>(std::chrono::nanoseconds(time).count()));
}

void Metrics::count_reload(bool succeeded) {
  has_failed_reload_ = !succeeded;
  bump(reloads_);
}

std::string Metrics::text() const {
  std::string text =
      heading("responses_total", "counter", "Responses to requests that were valid HTTP.");
  for (std::size_t status = 0; status < statuses_.size(); ++status) {
    if (const std::uint64_t count = statuses_.at(status); count > 0) {
      text += fmt::format("rtcheck_responses_total{{status=\"{}\"}} {}\n", status, count);
    }
  }
  text += heading("decisions_total", "counter", "Decisions.");
  for (std::size_t verdict = 0; verdict < verdicts_.size(); ++verdict) {
    text += fmt::format("rtcheck_decisions_total{{verdict=\"{}\"}} {}\n",
                        to_string(static_cast<Verdict>(verdict)), verdicts_.at(verdict).load());
  }
  text += heading("handling_seconds", "histogram",
                  "The time spent working on a request, without queues and the network.");
  std::uint64_t count = 0;
  for (std::size_t i = 0; i < buckets_.size(); ++i) {
    count += buckets_.at(i);
    text +=
        fmt::format("rtcheck_handling_seconds_bucket{{le=\"{}\"}} {}\n",
                    i < bucket_microseconds.size()
                        ? fmt::format("{}", static_cast<double>(bucket_microseconds.at(i)) / 1e6)
                        : "+Inf",
                    count);
  }
  text += fmt::format("rtcheck_handling_seconds_sum {}\nrtcheck_handling_seconds_count {}\n",
                      static_cast<double>(nanoseconds_) / 1e9, count);
  return text +
         metric_text("reloads_total", "counter", "Attempts to read the files again.", reloads_) +
         metric_text("last_reload_failed", "gauge",
                     "Whether files have an error, so that earlier ones are in force.",
                     has_failed_reload_ ? 1 : 0);
}

}  // namespace rtcheck::service
