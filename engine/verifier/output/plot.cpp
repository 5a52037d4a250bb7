#include "engine/verifier/output/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "engine/text/unicode.hpp"

namespace rtcheck::engine {
namespace {

constexpr double frame_side = 528;
constexpr double frame_left = 104;
constexpr double frame_top = 84;
constexpr std::string_view upper_fill = "#f6d9a0";
constexpr std::string_view lower_fill = "#2f6fb3";
constexpr std::string_view region_ink = "#c2183c";

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    result += c == '&' || c == '<' || c == '>' ? fmt::format("&#{};", static_cast<int>(c))
                                               : std::string(1, c);
  }
  return result;
}

/// Round values along an axis, each with its place as a fraction of the whole.
std::vector<std::pair<Integer, double>> ticks_of(const Axis& axis) {
  constexpr std::int64_t resolution = 100'000;
  const Integer span = axis.start_of(axis.cells) - axis.first;
  const auto digits =
      std::max(axis.first.to_string().size(), axis.start_of(axis.cells).to_string().size());
  const auto most = static_cast<std::int64_t>(std::clamp<std::size_t>(56 / digits, 2, 10));
  Integer step = 1;
  for (int i = 0; span > step * most; ++i) {
    step = i % 3 == 1 ? floor_divide(step * 5, 2) : step * 2;
  }
  std::vector<std::pair<Integer, double>> ticks;
  for (Integer value = ceil_divide(axis.first, step) * step; value < axis.first + span;
       value = value + step) {
    const Integer place = floor_divide((((value - axis.first) * 2) + 1) * resolution, span * 2);
    ticks.emplace_back(value, static_cast<double>(place.to_int64().value_or(0)) / resolution);
  }
  return ticks;
}

class Canvas {
 public:
  Canvas(Axis x, Axis y) : x_(std::move(x)), y_(std::move(y)) {}

  template <class... Arguments>
  void write(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(std::back_inserter(svg_), format, std::forward<Arguments>(arguments)...);
    svg_ += '\n';
  }

  /// One path, with a rectangle for each run in a row.
  void fill(std::string_view name, const std::vector<bool>& cells, std::string_view paint) {
    std::string path;
    for (std::size_t row = 0; row < y_.cells; ++row) {
      for (std::size_t column = 0, run = 0; column <= x_.cells; ++column) {
        if (has(cells, column, row)) {
          ++run;
        } else if (run > 0) {
          path += fmt::format("M{:.2f} {:.2f}H{:.2f}V{:.2f}H{:.2f}z", across(column - run),
                              down(row), across(column), down(row + 1), across(column - run));
          run = 0;
        }
      }
    }
    write(R"(<path id="{}" d="{}" fill="{}"/>)", name, path, paint);
  }

  void outline(const std::vector<bool>& cells) {
    std::string path;
    for (std::size_t row = 0; row < y_.cells; ++row) {
      for (std::size_t column = 0; column < x_.cells; ++column) {
        if (column > 0 && has(cells, column, row) != has(cells, column - 1, row)) {
          path += fmt::format("M{:.2f} {:.2f}V{:.2f}", across(column), down(row), down(row + 1));
        }
        if (row > 0 && has(cells, column, row) != has(cells, column, row - 1)) {
          path +=
              fmt::format("M{:.2f} {:.2f}H{:.2f}", across(column), down(row), across(column + 1));
        }
      }
    }
    write(R"(<path d="{}" fill="none" stroke="{}" stroke-width="1.5" stroke-linecap="square"/>)",
          path, region_ink);
  }

  void draw_axes(const std::array<std::string, 2>& labels) {
    for (const auto& [value, place] : ticks_of(x_)) {
      write(
          R"(<path d="M{0:.2f} {1}v{2}" stroke="#000" stroke-opacity=".1"/><text x="{0:.2f}" y="{3}" text-anchor="middle">{4}</text>)",
          frame_left + (place * frame_side), frame_top, frame_side + 5, frame_top + frame_side + 20,
          value.to_string());
    }
    for (const auto& [value, place] : ticks_of(y_)) {
      write(
          R"(<path d="M{0} {1:.2f}h{2}" stroke="#000" stroke-opacity=".1"/><text x="{3}" y="{1:.2f}" dy="4" text-anchor="end">{4}</text>)",
          frame_left - 5, frame_top + frame_side - (place * frame_side), frame_side + 5,
          frame_left - 9, value.to_string());
    }
    write(R"(<rect x="{0}" y="{1}" width="{2}" height="{2}" fill="none" stroke="#555"/>)",
          frame_left, frame_top, frame_side);
    write(
        R"(<text x="{}" y="{}" text-anchor="middle" font-size="15" font-style="italic">{}</text>)",
        frame_left + (frame_side / 2), frame_top + frame_side + 44, escaped(labels[0]));
    write(
        R"svg(<text transform="translate(24 {}) rotate(-90)" text-anchor="middle" font-size="15" font-style="italic">{}</text>)svg",
        frame_top + (frame_side / 2), escaped(labels[1]));
    if (x_.cell != 1 || y_.cell != 1) {
      write(
          R"(<text x="{}" y="{}" fill="#555">A cell is {} by {} values, and is filled if it holds any point.</text>)",
          frame_left, frame_top + frame_side + 66, x_.cell.to_string(), y_.cell.to_string());
    }
  }

  void add_to_legend(double offset, std::string_view paint, std::string_view label) {
    write(
        R"(<rect x="{}" y="{}" width="14" height="14" fill="{}" stroke="#555" stroke-width=".5"/><text x="{}" y="{}">{}</text>)",
        frame_left + offset, frame_top - 28, paint, frame_left + offset + 20, frame_top - 17,
        label);
  }

  std::string finish() && { return std::move(svg_) + "</svg>\n"; }

 private:
  [[nodiscard]] bool has(const std::vector<bool>& cells, std::size_t column,
                         std::size_t row) const {
    return column < x_.cells && cells[(row * x_.cells) + column];
  }
  [[nodiscard]] double across(std::size_t column) const {
    return frame_left + (frame_side * static_cast<double>(column) / static_cast<double>(x_.cells));
  }
  [[nodiscard]] double down(std::size_t row) const {
    return frame_top + frame_side -
           (frame_side * static_cast<double>(row) / static_cast<double>(y_.cells));
  }

  Axis x_;
  Axis y_;
  std::string svg_;
};

}  // namespace

std::string plot_svg(const PlotRequest& request, const Claim& bounds,
                     const std::optional<std::vector<Tuple>>& region, Context& context) {
  const Shadow lower(bounds.lower, request.columns, true, context);
  const Shadow upper(bounds.upper, request.columns, false, context);
  const Shadow asked(region.value_or(std::vector<Tuple>()), request.columns, false, context);
  const auto axis = [&](std::size_t which) {
    std::vector<Interval> ranges;
    for (const auto& more :
         {lower.ranges(which), lower.corners(which), upper.ranges(which), asked.corners(which)}) {
      ranges.insert(ranges.end(), more.begin(), more.end());
    }
    return request.view ? (*request.view)[which] : axis_for(ranges);
  };
  const Axis x = axis(0);
  const Axis y = axis(1);
  Canvas canvas(x, y);
  canvas.write(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" font-family="sans-serif" font-size="12" role="img">)",
      frame_left + frame_side + 40, frame_top + frame_side + 80);
  canvas.write(
      R"(<title>{0}</title><rect width="100%" height="100%" fill="#fff"/><text x="{1}" y="32" font-size="17" font-weight="bold">{0}</text>)",
      escaped(request.title), frame_left);
  canvas.write(
      R"svg(<pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(-45)"><path d="M3 0v6" stroke="{}"/></pattern>)svg",
      region_ink);
  canvas.fill("upper", upper.raster(x, y), upper_fill);
  canvas.fill("lower", lower.raster(x, y), lower_fill);
  canvas.add_to_legend(0, lower_fill, "lower bound: reachable");
  canvas.add_to_legend(180, upper_fill, "upper bound only: not ruled out");
  if (region) {
    const std::vector<bool> cells = asked.raster(x, y);
    canvas.fill("query", cells, "url(#hatch)");
    canvas.outline(cells);
    canvas.add_to_legend(412, "url(#hatch)", "queried region");
  }
  canvas.draw_axes(request.labels);
  return std::move(canvas).finish();
}

}  // namespace rtcheck::engine
