#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <deque>
#include <vector>

#include "engine/base/budget.hpp"
#include "engine/base/id.hpp"
#include "engine/constraints/linear/octagon.hpp"

namespace rtcheck::engine {

enum class OctagonId : std::uint32_t {};

/// Octagons of one width, each refused if an earlier one includes it. An octagon can only include
/// those that fix the coordinates which it fixes, at the same values, so they are indexed by these.
class OctagonSet {
 public:
  /// `none` if an earlier octagon includes this one, which must not be empty.
  OctagonId add(const Octagon& octagon, Budget& budget);

  [[nodiscard]] auto ids() const { return is_retired_.ids(); }
  const Octagon& operator[](OctagonId id) const { return octagons_[index_of(id)]; }
  /// Whether a later octagon is known to include this one.
  [[nodiscard]] bool is_retired(OctagonId id) const { return is_retired_[id]; }

 private:
  using Mask = std::uint64_t;

  std::deque<Octagon> octagons_;
  IdVector<OctagonId, bool> is_retired_;
  std::vector<Mask> masks_;
  boost::unordered_flat_map<std::size_t, std::vector<OctagonId>> buckets_;
};

}  // namespace rtcheck::engine
