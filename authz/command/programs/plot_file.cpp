#include "authz/command/programs/plot_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include "authz/command/shared/output_file.hpp"

namespace rtcheck::cli {
namespace {

/// Without the separator, the second part is empty.
std::array<std::string, 2> split(std::string text, std::string_view separator) {
  std::erase(text, ' ');
  const std::size_t at = text.find(separator);
  return {text.substr(0, at), at == std::string::npos ? "" : text.substr(at + separator.size())};
}

engine::Axis read_axis(const std::string& text) {
  const auto [first, last] = split(text, "..");
  const auto low = engine::Integer::parse(first);
  const auto high = engine::Integer::parse(last);
  if (!low || !high || *low > *high) {
    throw InputError(fmt::format("`{}` is not a range of values", text),
                     "write `--view -5..40,0..20`");
  }
  return engine::axis_between(*low, *high);
}

}  // namespace

engine::PlotRequest plot_request(const Plot& plot, const ProgramInput& input,
                                 engine::RelationId relation,
                                 std::span<const std::string> variables) {
  require_replaceable(plot.file.value_or(""), "--plot", "an SVG picture",
                      [](std::string_view text) {
                        return text.starts_with('<') && text.find("<svg") != std::string_view::npos;
                      });
  std::vector<std::string> names = input.module.signatures[relation].columns;
  if (names.size() < 2) {
    throw InputError(fmt::format("`{}` has no two columns to draw", input.name_of(relation)),
                     "for one column, --range gives its limits");
  }
  for (std::size_t column = 0; column < variables.size(); ++column) {
    names[column] = variables[column].empty() ? names[column] : variables[column];
  }
  engine::PlotRequest request{
      .title = fmt::format("{}({})", input.name_of(relation), fmt::join(names, ", ")),
      .columns = {},
      .labels = {}};
  const auto chosen = split(plot.axes, ",");
  for (std::size_t axis = 0; axis < chosen.size(); ++axis) {
    std::size_t& column = request.columns[axis];
    while (column < names.size() && names[column] != chosen[axis] &&
           std::to_string(column + 1) != chosen[axis]) {
      ++column;
    }
    if (column == names.size()) {
      throw InputError(
          fmt::format("{} has no column `{}`", request.title, chosen[axis]),
          fmt::format("name two, as in `--axes {},{}`, or count them from 1", names[0], names[1]));
    }
    request.labels[axis] = names[column];
  }
  if (plot.view) {
    const auto [x, y] = split(*plot.view, ",");
    request.view = {read_axis(x), read_axis(y)};
  }
  return request;
}

void write_plot(const Plot& plot, const engine::PlotRequest& request, const engine::Claim& bounds,
                const std::optional<std::vector<engine::Tuple>>& region, engine::Context& context) {
  std::string svg;
  try {
    context.budget = engine::Budget({.steps = 4 * default_budget});
    svg = plot_svg(request, bounds, region, context);
  } catch (const engine::Interrupted&) {
    throw InputError("the relation has too much in it to draw",
                     "give a bound nearer zero (--bound)");
  }
  replace_file(plot.file.value_or(""), svg);
}

}  // namespace rtcheck::cli
