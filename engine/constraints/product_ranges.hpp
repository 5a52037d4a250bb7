#pragma once

#include <map>
#include <optional>
#include <span>

#include "engine/constraints/store.hpp"

namespace rtcheck::engine {

using MonomialRanges = std::map<Monomial, Interval>;

/// Interval propagation from factors to products and back. Returns a range for each monomial of the
/// rows and each of its factors, valid in every solution; nothing if the rows are refuted.
std::optional<MonomialRanges> product_ranges(std::span<const Row> rows, Context& context);

}  // namespace rtcheck::engine
