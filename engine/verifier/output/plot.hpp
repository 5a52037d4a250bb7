#pragma once

#include <array>
#include <optional>
#include <string>

#include "engine/verifier/evidence/claim.hpp"
#include "engine/verifier/output/raster.hpp"

namespace rtcheck::engine {

struct PlotRequest {
  std::string title;
  std::array<std::size_t, 2> columns;
  std::array<std::string, 2> labels;
  /// The axes to show. If unset, they are chosen to show every corner.
  std::optional<std::array<Axis, 2>> view{};
};

/// An SVG picture of two columns of a relation: its lower bound over its upper, and the queried
/// region.
std::string plot_svg(const PlotRequest& request, const Claim& bounds,
                     const std::optional<std::vector<Tuple>>& region, Context& context);

}  // namespace rtcheck::engine
