#pragma once

#include <map>
#include <optional>
#include <span>

#include "engine/constraints/store.hpp"

namespace rtcheck::engine {

using MonomialRanges = std::map<Monomial, Interval>;

/// A range for every monomial of the rows and for each of its factors, which holds every
/// solution. Ranges flow from factors to products and back. Nothing if that refutes the rows.
std::optional<MonomialRanges> product_ranges(std::span<const Row> rows, Context& context);

}  // namespace rtcheck::engine
