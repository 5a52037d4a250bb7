#include "engine/constraints/linear/octagon.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace rtcheck::engine {
namespace {

// Twice this value does not overflow, so the loops need no branch. An entry that is still near it
// after a closure is unbounded.
constexpr std::int64_t infinity = std::int64_t{1} << 61U;
// A path has at most 2^6 edges of at most 2^49.
constexpr std::size_t max_dimensions = 32;
constexpr std::size_t max_bits = 48;

constexpr std::size_t opposite(std::size_t node) { return node ^ 1U; }

std::size_t node_of(const LinearTerm& term) {
  return (2 * term.dimension) + (term.coefficient.sign() < 0 ? 1 : 0);
}

/// The entry that bounds a form from above; for one term it bounds twice the form.
struct Cell {
  std::size_t from;
  std::size_t to;
  std::int64_t scale;
};

Cell cell_of(const LinearForm& form) {
  return {.from = opposite(node_of(form.back())),
          .to = node_of(form.front()),
          .scale = form.size() == 1 ? 2 : 1};
}

/// Shortens every path that can lead through one node.
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__)  // TSan starts after a clone is chosen.
[[gnu::target_clones("avx2", "default")]]
#endif
void shorten(std::span<std::int64_t> bounds, std::size_t nodes, std::size_t via) {
  const std::span<std::int64_t> onward = bounds.subspan(via * nodes, nodes);
  for (std::size_t from = 0; from < nodes; ++from) {
    const std::span<std::int64_t> row = bounds.subspan(from * nodes, nodes);
    const std::int64_t first = row[via];
    if (from == via || first > infinity / 2) {
      continue;
    }
#pragma omp simd
    for (std::size_t to = 0; to < nodes; ++to) {
      const std::int64_t through = first + onward[to];
      row[to] = through < row[to] ? through : row[to];
    }
  }
}

}  // namespace

bool Octagon::can_measure(const LinearForm& form) {
  return (form.size() == 1 || form.size() == 2) &&
         std::ranges::all_of(form,
                             [](const LinearTerm& term) { return term.coefficient.bits() == 1; });
}

bool Octagon::can_hold(const LinearSystem& system) {
  return system.dimensions <= max_dimensions &&
         std::ranges::all_of(system.rows, [&](const LinearRow& row) {
           return can_measure(row.form) && row.range.bits() <= max_bits;
         });
}

Octagon::Octagon(const LinearSystem& system)
    : nodes_(2 * system.dimensions), bounds_(nodes_ * nodes_, infinity) {
  for (std::size_t node = 0; node < nodes_; ++node) {
    at(node, node) = 0;
  }
  for (const LinearRow& row : system.rows) {
    add(row);
  }
  close();
}

void Octagon::add(const LinearRow& row) {
  const Cell cell = cell_of(row.form);
  if (const auto high = row.range.high ? row.range.high->to_int64() : std::nullopt) {
    limit(cell.from, cell.to, *high * cell.scale);
  }
  if (const auto low = row.range.low ? row.range.low->to_int64() : std::nullopt) {
    limit(cell.to, cell.from, -*low * cell.scale);
  }
}

void Octagon::limit(std::size_t from, std::size_t to, std::int64_t bound) {
  at(from, to) = at(opposite(to), opposite(from)) = std::min(at(from, to), bound);
}

// Shortest paths, one tightening and one strengthening give the tight closure
// (Bagnara, Hill and Zaffanella).
void Octagon::close() {
  empty_ = !close_paths(nodes_) || !tighten();
  if (!empty_) {
    strengthen();
  }
}

void Octagon::strengthen() {
  for (std::size_t from = 0; from < nodes_; ++from) {
    for (std::size_t to = 0; to < nodes_; ++to) {
      const std::int64_t out = at(from, opposite(from));
      const std::int64_t in = at(opposite(to), to);
      if (out != infinity && in != infinity) {
        at(from, to) = std::min(at(from, to), (out + in) / 2);
      }
    }
  }
}

/// Only paths through the first `vias` nodes can be shorter than the entries.
bool Octagon::close_paths(std::size_t vias) {
  for (std::size_t via = 0; via < vias; ++via) {
    shorten(bounds_, nodes_, via);
    // Going on round a negative cycle would let the entries grow until they overflow.
    for (std::size_t node = 0; node < vias; ++node) {
      if (at(node, node) < 0) {
        return false;
      }
    }
  }
  for (std::int64_t& bound : bounds_) {
    bound = bound > infinity / 2 ? infinity : bound;
  }
  return true;
}

bool Octagon::tighten() {
  for (std::size_t node = 0; node < nodes_; ++node) {
    if (std::int64_t& doubled = at(node, opposite(node)); doubled != infinity && doubled % 2 != 0) {
      --doubled;
    }
  }
  for (std::size_t node = 0; node < nodes_; node += 2) {
    const std::int64_t down = at(node, node + 1);
    const std::int64_t up = at(node + 1, node);
    if (down != infinity && up != infinity && down + up < 0) {
      return false;
    }
  }
  return true;
}

Interval Octagon::range(const LinearForm& form) const {
  const Cell cell = cell_of(form);
  Interval result;
  if (at(cell.to, cell.from) != infinity) {
    result.low = -at(cell.to, cell.from) / cell.scale;
  }
  if (at(cell.from, cell.to) != infinity) {
    result.high = at(cell.from, cell.to) / cell.scale;
  }
  return result;
}

LinearSystem Octagon::project(std::size_t kept) const {
  const auto is_informative = [&](std::size_t from, std::size_t to) {
    const std::int64_t out = at(from, opposite(from));
    const std::int64_t in = at(opposite(to), to);
    return out == infinity || in == infinity || at(from, to) < (out + in) / 2;
  };
  LinearSystem shadow{.dimensions = kept};
  const auto keep = [&](LinearForm form) {
    Interval bounds = range(form);
    const Cell cell = cell_of(form);
    if (form.size() == 2 && !is_informative(cell.from, cell.to)) {
      bounds.high.reset();
    }
    if (form.size() == 2 && !is_informative(cell.to, cell.from)) {
      bounds.low.reset();
    }
    if (!bounds.is_everything()) {
      shadow.rows.push_back({.form = std::move(form), .range = std::move(bounds)});
    }
  };
  for (std::size_t x = 0; x < kept; ++x) {
    keep({{.dimension = x}});
    for (std::size_t y = 0; y < x && !only_value(x); ++y) {
      keep({{.dimension = y}, {.dimension = x}});
      keep({{.dimension = y}, {.dimension = x, .coefficient = -1}});
    }
  }
  return shadow;
}

bool Octagon::includes(const Octagon& other) const {
  return std::ranges::equal(bounds_, other.bounds_, std::greater_equal{});
}

void Octagon::intersect(const Octagon& other) {
  bool has_changed = false;
  for (std::size_t from = 0; from < nodes_; ++from) {
    for (std::size_t to = 0; to < nodes_; ++to) {
      empty_ |= other.at(from, to) + at(to, from) < 0;
      has_changed |= other.at(from, to) < at(from, to);
      at(from, to) = std::min(at(from, to), other.at(from, to));
    }
  }
  if (has_changed && !empty_) {
    close();
  }
}

/// Keeps `count` nodes, from `first` on.
void Octagon::keep(std::size_t first, std::size_t count) {
  const std::size_t old = std::exchange(nodes_, count);
  for (std::size_t from = 0; from < count; ++from) {
    for (std::size_t to = 0; to < count; ++to) {
      at(from, to) = bounds_[((first + from) * old) + first + to];
    }
  }
  bounds_.resize(count * count);
}

Octagon Octagon::shadow(std::size_t kept) const {
  Octagon result = *this;
  result.keep(0, 2 * kept);
  return result;
}

// A node's new value is an old node's plus a shift. A constant is a shift of zero, whose distance
// to a node is half of that from its opposite.
void Octagon::become_assigned(const Octagon& from, std::span<const Assignment> assignments) {
  empty_ = from.empty_;
  nodes_ = 2 * assignments.size();
  bounds_.resize(nodes_ * nodes_);
  const auto half = [](std::int64_t doubled) {
    return doubled == infinity ? infinity : doubled / 2;
  };
  for (std::size_t i = 0; i < nodes_ && !empty_; ++i) {
    const auto& [first, first_offset] = assignments[i / 2];
    const std::size_t start = (2 * first.value_or(0)) + (i % 2);
    for (std::size_t j = 0; j < nodes_; ++j) {
      const auto& [second, second_offset] = assignments[j / 2];
      const std::size_t end = (2 * second.value_or(0)) + (j % 2);
      std::int64_t distance = 0;
      if (first) {
        distance = second ? from.at(start, end) : half(from.at(start, opposite(start)));
      } else if (second) {
        distance = half(from.at(opposite(end), end));
      }
      const std::int64_t shift = (j % 2 == 0 ? second_offset : -second_offset) -
                                 (i % 2 == 0 ? first_offset : -first_offset);
      at(i, j) = distance == infinity ? infinity : distance + shift;
    }
  }
}

bool Octagon::is_moderate() const {
  return std::ranges::all_of(bounds_, [](std::int64_t bound) {
    return bound == infinity || std::abs(bound) < (std::int64_t{2} << max_bits);
  });
}

// Both octagons are closed, so a shorter path must cross from one to the other, at a node of
// `from`.
void Octagon::become_image(const Octagon& from, const Octagon& relation) {
  *this = relation;
  const std::size_t old = from.nodes_;
  for (std::size_t i = 0; i < old; ++i) {
    for (std::size_t j = 0; j < old; ++j) {
      at(i, j) = std::min(at(i, j), from.at(i, j));
    }
  }
  empty_ = relation.empty_ || !close_paths(old) || !tighten();
  if (empty_) {
    return;
  }
  keep(old, nodes_ - old);
  strengthen();
}

// An entry for one variable is doubled, so the limit is the same for all.
void Octagon::clamp(std::int64_t radius) { replace_beyond(2 * radius, 2 * radius); }

void Octagon::relax(std::int64_t radius) { replace_beyond(2 * radius, infinity); }

void Octagon::replace_beyond(std::int64_t limit, std::int64_t replacement) {
  const auto is_far = [&](std::int64_t bound) { return bound > limit && bound != infinity; };
  if (!empty_ && std::ranges::any_of(bounds_, is_far)) {
    std::ranges::replace_if(bounds_, is_far, replacement);
    close();
  }
}

}  // namespace rtcheck::engine
