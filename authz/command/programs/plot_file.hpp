#pragma once

#include <span>

#include "authz/command/programs/input.hpp"
#include "engine/verifier/output/plot.hpp"
#include "engine/verifier/verifier.hpp"

namespace rtcheck::cli {

/// Reads the plot options. `variables` are additional names for the columns.
engine::PlotRequest plot_request(const Plot& plot, const ProgramInput& input,
                                 engine::RelationId relation,
                                 std::span<const std::string> variables);

void write_plot(const Plot& plot, const engine::PlotRequest& request, const engine::Claim& bounds,
                const std::optional<std::vector<engine::Tuple>>& region, engine::Context& context);

}  // namespace rtcheck::cli
