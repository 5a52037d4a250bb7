#include "engine/constraints/linear/regions.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace rtcheck::engine {

std::vector<LinearForm> axes(std::size_t first, std::size_t count) {
  std::vector<LinearForm> forms;
  forms.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    forms.push_back({{.dimension = first + i}});
  }
  return forms;
}

std::vector<LinearForm> new_axes(LinearSystem& system, std::size_t count) {
  system.dimensions += count;
  return axes(system.dimensions - count, count);
}

std::vector<LinearForm> joined(std::vector<LinearForm> first, std::span<const LinearForm> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

void constrain(LinearSystem& system, std::span<const LinearForm> forms, const Region& region) {
  std::vector<LinearForm> extended;
  if (region.has_strides()) {
    extended = joined({forms.begin(), forms.end()},
                      new_axes(system, region.system.dimensions - region.width));
    forms = extended;
  }
  for (const auto& [form, range] : region.system.rows) {
    system.rows.push_back({.form = substituted(form, forms), .range = range});
  }
}

void constrain(LinearSystem& system, std::span<const LinearForm> forms, const Point& point) {
  for (std::size_t i = 0; i < forms.size(); ++i) {
    system.rows.push_back({.form = forms[i], .range = Interval::exactly(point[i])});
  }
}

void equate(LinearSystem& system, std::span<const LinearForm> first,
            std::span<const LinearForm> second) {
  for (std::size_t i = 0; i < first.size(); ++i) {
    system.rows.push_back({.form = plus(first[i], second[i], -1), .range = Interval::exactly(0)});
  }
}

std::optional<Region> Regions::shadow(const LinearSystem& system, std::size_t width) {
  auto projected = solver_->project_briefly(system, width);
  return projected ? std::optional(Region{.width = width, .system = std::move(*projected)})
                   : std::nullopt;
}

std::optional<Region> Regions::values_of(const LinearSystem& system,
                                         std::span<const LinearForm> forms) {
  LinearSystem wider;
  const auto values = new_axes(wider, forms.size());
  const auto moved = new_axes(wider, system.dimensions);
  for (std::size_t i = 0; i < forms.size(); ++i) {
    wider.rows.push_back(
        {.form = plus(values[i], substituted(forms[i], moved), -1), .range = Interval::exactly(0)});
  }
  for (const auto& [form, range] : system.rows) {
    wider.rows.push_back({.form = substituted(form, moved), .range = range});
  }
  return shadow(wider, forms.size());
}

std::optional<Region> Regions::image(const Region& from, const Region& relation) {
  LinearSystem system;
  system.rows.reserve(from.system.rows.size() + relation.system.rows.size());
  const auto after = new_axes(system, relation.width - from.width);
  auto before = new_axes(system, from.width);
  constrain(system, before, from);
  constrain(system, joined(std::move(before), after), relation);
  return shadow(system, after.size());
}

std::optional<Point> Regions::predecessor(const Region& from, const Region& relation,
                                          const Point& to) {
  Region before = from;
  const auto after = new_axes(before.system, to.size());
  constrain(before.system, after, to);
  constrain(before.system, joined(axes(0, from.width), after), relation);
  return sample(before);
}

std::optional<Point> Regions::sample(const Region& region) {
  auto point = solver_->sample(region.system);
  if (point) {
    point->resize(region.width);
  }
  return point;
}

Interval Regions::range_of(const Region& region) {
  const auto ranges = solver_->ranges(region.system, axes(0, region.width));
  if (!ranges) {
    return Interval::nothing();
  }
  return ranges->empty() ? Interval::exactly(0) : ranges->front();
}

bool Regions::contains(const Region& region, const Point& point) {
  budget().spend(1);
  const bool fits = std::ranges::all_of(region.system.rows, [&](const LinearRow& row) {
    return std::ranges::any_of(row.form,
                               [&](const auto& term) { return term.dimension >= region.width; }) ||
           row.range.contains(value_at(row.form, point));
  });
  if (!fits || !region.has_strides()) {
    return fits;
  }
  LinearSystem fixed = region.system;
  constrain(fixed, axes(0, region.width), point);
  return solver_->has_point(fixed);
}

/// Like `subtract`, but some of the parts may be empty.
std::vector<Region> Regions::differences(Region region, const Region& removed) {
  std::vector<Region> parts;
  const auto add_part = [&]() -> LinearSystem& {
    budget().spend(2 + region.system.rows.size());
    return parts.emplace_back(region).system;
  };
  if (removed.has_strides()) {
    for (LinearSystem& piece : solver_->complement(removed.system, removed.width)) {
      constrain(add_part(), axes(0, region.width),
                Region{.width = removed.width, .system = std::move(piece)});
    }
    return parts;
  }
  for (const LinearRow& row : removed.system.rows) {
    const auto same = std::ranges::find(region.system.rows, row.form, &LinearRow::form);
    const Interval known = same != region.system.rows.end() ? same->range : Interval{};
    if (row.range.low && (!known.low || *known.low < *row.range.low)) {
      add_part().rows.push_back({.form = row.form, .range = Interval::at_most(*row.range.low - 1)});
    }
    if (row.range.high && (!known.high || *known.high > *row.range.high)) {
      add_part().rows.push_back(
          {.form = row.form, .range = Interval::at_least(*row.range.high + 1)});
    }
    if (same != region.system.rows.end()) {
      same->range = known.intersect(row.range);
    } else {
      region.system.rows.push_back(row);
    }
  }
  return parts;
}

std::vector<Region> Regions::subtract(const Region& region, const Region& removed) {
  LinearSystem both = region.system;
  constrain(both, axes(0, region.width), removed);
  std::vector<Region> parts =
      solver_->has_point(both) ? differences(region, removed) : std::vector{region};
  std::erase_if(parts, [&](const Region& part) { return !solver_->has_point(part.system); });
  return parts;
}

bool Regions::includes(const Region& outer, const Region& inner) {
  return std::ranges::none_of(differences(inner, outer),
                              [&](const Region& part) { return solver_->has_point(part.system); });
}

// Samples a point of the remainder, and subtracts only a part that holds that point.
bool Regions::covers(std::span<const Region* const> parts, const Region& region) {
  for (std::vector left{region}; !left.empty();) {
    Region next = std::move(left.back());
    left.pop_back();
    if (const auto point = sample(next)) {
      const auto holder =
          std::ranges::find_if(parts, [&](const Region* part) { return contains(*part, *point); });
      if (holder == parts.end()) {
        return false;
      }
      std::ranges::move(differences(std::move(next), **holder), std::back_inserter(left));
    }
  }
  return true;
}

std::optional<Region> Regions::merge(const Region& first, const Region& second) {
  if (first.has_strides() || second.has_strides()) {
    const auto both = solver_->coalesce(first.system, second.system, first.width);
    return both ? std::optional(Region{.width = first.width, .system = *both}) : std::nullopt;
  }
  std::vector<LinearForm> forms = axes(0, first.width);
  const std::array both{&first, &second};
  for (const Region* region : both) {
    for (const LinearRow& row : region->system.rows) {
      if (std::ranges::find(forms, row.form) == forms.end()) {
        forms.push_back(row.form);
      }
    }
  }
  const auto of_first = solver_->ranges(first.system, forms);
  const auto of_second = solver_->ranges(second.system, forms);
  if (!of_first || !of_second) {
    return of_first ? first : second;
  }
  Region envelope{.width = first.width};
  for (std::size_t i = 0; i < forms.size(); ++i) {
    if (Interval range = (*of_first)[i].hull((*of_second)[i]); !range.is_everything()) {
      envelope.system.rows.push_back({.form = std::move(forms[i]), .range = std::move(range)});
    }
  }
  return covers(both, envelope) ? shadow(envelope.system, envelope.width) : std::nullopt;
}

std::vector<Region> Regions::spread(Region region) {
  constexpr std::int64_t max_parts = 16;
  const std::size_t last = region.system.dimensions - 1;
  const auto ranges =
      region.has_strides()
          ? solver_->ranges(region.system, axes(region.width, last + 1 - region.width))
          : std::nullopt;
  Integer count = ranges ? 1 : max_parts + 1;
  for (const Interval& range : ranges.value_or(std::vector<Interval>())) {
    count = count * range.count().value_or(max_parts + 1);
  }
  std::vector<Region> parts;
  if (!ranges || count > max_parts) {
    parts.push_back(std::move(region));
    return parts;
  }
  for (Integer choice = 0; choice < count; choice = choice + 1) {
    LinearSystem fixed = region.system;
    Integer rest = choice;
    for (std::size_t dimension = region.width; const Interval& range : *ranges) {
      const Integer size = range.count().value_or(1);
      fixed.rows.push_back(
          {.form = {{.dimension = dimension++}},
           .range = Interval::exactly(range.low.value_or(0) + floor_modulo(rest, size))});
      rest = floor_divide(rest, size);
    }
    if (auto part = shadow(fixed, region.width)) {
      parts.push_back(std::move(*part));
    }
  }
  return parts;
}

std::vector<Region> Regions::tidy(std::vector<Region> regions) {
  constexpr std::size_t max_tried = 24;
  std::vector<Region> kept;
  for (Region& region : regions) {
    std::size_t tried = 0;
    while (tried < std::min(kept.size(), max_tried)) {
      const auto other = kept.end() - static_cast<std::ptrdiff_t>(++tried);
      if (auto both = merge(*other, region)) {
        region = std::move(*both);
        kept.erase(other);
        tried = 0;
      }
    }
    kept.push_back(std::move(region));
  }
  return kept;
}

}  // namespace rtcheck::engine
