#include "engine/verifier/evidence/findings.hpp"

#include <algorithm>
#include <iterator>

namespace rtcheck::engine {

void Findings::reach(const Interval& range, const WitnessMaker& witness_for) {
  const Interval wider = spanning(inner, range);
  if (wider.is_empty() || wider == inner) {
    return;
  }
  const auto witness = [&](const auto& end, const auto& old_end,
                           const std::optional<Witness>& old) {
    if (!end) {
      return std::optional<Witness>();
    }
    return !inner.is_empty() && end == old_end ? old : witness_for(*end);
  };
  auto low = witness(wider.low, inner.low, least);
  auto high = wider.only_value() ? low : witness(wider.high, inner.high, greatest);
  if (low.has_value() == wider.low.has_value() && high.has_value() == wider.high.has_value()) {
    inner = wider;
    least = std::move(low);
    greatest = std::move(high);
  }
}

void Findings::confine(const Interval& range, std::function<Claims()> reason) {
  const Interval tighter = outer.intersect(range);
  if (tighter == outer || outer.is_empty()) {
    return;
  }
  if (range.is_empty() || tighter == range || !invariant) {
    invariant = std::move(reason);
  } else {
    invariant = [first = std::move(invariant), second = std::move(reason)] {
      Claims both = first();
      std::ranges::move(second(), std::back_inserter(both));
      return both;
    };
  }
  outer = tighter.is_empty() ? Interval::nothing() : tighter;
}

}  // namespace rtcheck::engine
