#include "engine/verifier/octagons/octagon_set.hpp"

#include <algorithm>

#include "engine/base/value.hpp"

namespace rtcheck::engine {

OctagonId OctagonSet::add(const Octagon& octagon, Budget& budget) {
  constexpr std::size_t glances_per_step = 8;
  Mask fixed = 0;
  for (std::size_t x = 0; x < octagon.dimensions(); ++x) {
    fixed |= static_cast<Mask>(octagon.only_value(x).has_value()) << x;
  }
  const auto key_for = [&](Mask mask) {
    std::size_t hash = mask;
    for (std::size_t x = 0; x < octagon.dimensions(); ++x) {
      hash = mix_hash(
          hash, ((mask >> x) & 1U) * static_cast<std::size_t>(octagon.only_value(x).value_or(0)));
    }
    return hash;
  };
  for (const Mask mask : masks_) {
    const auto bucket = (mask & ~fixed) == 0 ? buckets_.find(key_for(mask)) : buckets_.end();
    if (bucket == buckets_.end()) {
      continue;
    }
    budget.spend(1 + (bucket->second.size() / glances_per_step));
    if (std::ranges::any_of(bucket->second | std::views::reverse,
                            [&](OctagonId id) { return (*this)[id].includes(octagon); })) {
      return none<OctagonId>;
    }
  }
  budget.spend(8 + (2 * octagon.dimensions() * octagon.dimensions()));
  if (std::ranges::find(masks_, fixed) == masks_.end()) {
    masks_.push_back(fixed);
  }
  std::vector<OctagonId>& bucket = buckets_[key_for(fixed)];
  std::erase_if(bucket, [&](OctagonId id) {
    return static_cast<bool>(is_retired_[id] = octagon.includes((*this)[id]));
  });
  octagons_.push_back(octagon);
  return bucket.emplace_back(is_retired_.add(false));
}

}  // namespace rtcheck::engine
