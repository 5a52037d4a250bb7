#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/constraints/bounding.hpp"

namespace rtcheck::engine {

enum class SetId : std::uint32_t;

/// Decides which tuples of a recursion that may be endless the bound cuts.
///
/// A strict limiter cuts all that reach past the bound, as the papers do. A patient one first
/// lets `|l|` tuples of each pattern through. Every set stays finite, and a short recursion over
/// prices or timestamps stays exact.
class Widening {
 public:
  void reset(Bound bound, bool delays_widening);
  /// Nothing if the tuple may be added as it is.
  std::optional<Cut> apply(SetId set, const Tuple& tuple, Shape shape, Context& context);

 private:
  struct Group {
    std::int64_t passed = 0;
    std::optional<Extent> extent{};
  };

  Bound bound_{-1};
  bool delays_widening_ = false;
  /// By set, and by all that a tuple has apart from its integers.
  std::map<std::pair<SetId, std::vector<Value>>, Group> groups_;
};

}  // namespace rtcheck::engine
