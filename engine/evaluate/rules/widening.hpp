#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/constraints/bounding.hpp"

namespace rtcheck::engine {

enum class SetId : std::uint32_t;

/// Makes recursion terminate, by deciding which of its tuples the bound cuts (see `cut`).
///
/// Immediate widening cuts every tuple that reaches past the bound `l`, as the papers do. Delayed
/// widening first lets through `|l|` tuples of each pattern, which is a tuple without its integers.
/// Every set stays finite, and a short recursion over prices or timestamps stays exact.
class Widening {
 public:
  void reset(Bound bound, bool delays_widening);
  /// What to add in place of the tuple; nothing if it may be added as it is.
  std::optional<Cut> apply(SetId set, const Tuple& tuple, Shape shape, Context& context);

 private:
  struct Group {
    std::int64_t passed = 0;
    std::optional<Extent> extent{};
  };

  Bound bound_{-1};
  bool delays_widening_ = false;
  /// By set and pattern.
  std::map<std::pair<SetId, std::vector<Value>>, Group> groups_;
};

}  // namespace rtcheck::engine
