#include "engine/base/budget.hpp"

#include <algorithm>

namespace rtcheck::engine {

void Budget::adopt(const Allowance& allowance) { allowance_ = allowance; }

void Budget::check_limits() {
  constexpr std::uint64_t steps_between_reviews = 4096;
  if (spent_ > allowance_.steps) {
    spent_ = allowance_.steps;
    throw Interrupted(Interruption::budget);
  }
  if (allowance_.on_progress) {
    allowance_.on_progress(spent_);
  }
  if (allowance_.stop.stop_requested()) {
    throw Interrupted(Interruption::cancelled);
  }
  if (allowance_.deadline && std::chrono::steady_clock::now() >= *allowance_.deadline) {
    throw Interrupted(Interruption::deadline);
  }
  next_review_ = std::min(allowance_.steps, spent_ + steps_between_reviews);
}

}  // namespace rtcheck::engine
