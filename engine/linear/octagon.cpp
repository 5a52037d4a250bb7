#include "engine/linear/octagon.hpp"

#include <algorithm>
#include <limits>

namespace rtcheck::engine {
namespace {

constexpr std::int64_t infinity = std::numeric_limits<std::int64_t>::max();
// A path has at most 2^6 edges of at most 2^49, and sampling sums at most 2^5 such paths.
constexpr std::size_t max_dimensions = 32;
constexpr std::size_t max_bits = 48;

constexpr std::size_t opposite(std::size_t node) { return node ^ 1U; }

std::size_t node_of(const LinearTerm& term) {
  return (2 * term.dimension) + (term.coefficient.sign() < 0 ? 1 : 0);
}

/// The entry that bounds a form from above; for one term it bounds twice the form.
struct Edge {
  std::size_t from;
  std::size_t to;
  std::int64_t scale;
};

Edge edge_of(const LinearForm& form) {
  return {.from = opposite(node_of(form.back())),
          .to = node_of(form.front()),
          .scale = form.size() == 1 ? 2 : 1};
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
  const Edge edge = edge_of(row.form);
  if (const auto high = row.range.high ? row.range.high->to_int64() : std::nullopt) {
    limit(edge.from, edge.to, *high * edge.scale);
  }
  if (const auto low = row.range.low ? row.range.low->to_int64() : std::nullopt) {
    limit(edge.to, edge.from, -*low * edge.scale);
  }
}

void Octagon::limit(std::size_t from, std::size_t to, std::int64_t bound) {
  at(from, to) = at(opposite(to), opposite(from)) = std::min(at(from, to), bound);
}

// Shortest paths, one tightening and one strengthening give the tight closure
// (Bagnara, Hill and Zaffanella).
void Octagon::close() {
  empty_ = !close_paths() || !tighten();
  if (empty_) {
    return;
  }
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

bool Octagon::close_paths() {
  for (std::size_t via = 0; via < nodes_; ++via) {
    for (std::size_t from = 0; from < nodes_; ++from) {
      const std::int64_t first = at(from, via);
      if (first == infinity) {
        continue;
      }
      for (std::size_t to = 0; to < nodes_; ++to) {
        if (at(via, to) != infinity) {
          at(from, to) = std::min(at(from, to), first + at(via, to));
        }
      }
      // Going on round a negative cycle would let the entries grow until they overflow.
      if (at(from, from) < 0) {
        return false;
      }
    }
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
  const Edge edge = edge_of(form);
  Interval result;
  if (at(edge.to, edge.from) != infinity) {
    result.low = -at(edge.to, edge.from) / edge.scale;
  }
  if (at(edge.from, edge.to) != infinity) {
    result.high = at(edge.from, edge.to) / edge.scale;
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
    const Edge edge = edge_of(form);
    if (form.size() == 2 && !is_informative(edge.from, edge.to)) {
      bounds.high.reset();
    }
    if (form.size() == 2 && !is_informative(edge.to, edge.from)) {
      bounds.low.reset();
    }
    if (!bounds.is_everything()) {
      shadow.rows.push_back({.form = std::move(form), .range = std::move(bounds)});
    }
  };
  for (std::size_t x = 0; x < kept; ++x) {
    keep({{.dimension = x}});
    for (std::size_t y = 0; y < x; ++y) {
      keep({{.dimension = y}, {.dimension = x}});
      keep({{.dimension = y}, {.dimension = x, .coefficient = -1}});
    }
  }
  return shadow;
}

bool Octagon::includes(const Octagon& other) const {
  return std::ranges::equal(bounds_, other.bounds_, std::greater_equal{});
}

Point Octagon::sample() const {
  Octagon rest = *this;
  Point point;
  for (std::size_t x = 0; x < nodes_ / 2; ++x) {
    const LinearForm form{{.dimension = x}};
    point.push_back(rest.range(form).nearest_zero());
    rest.add({.form = form, .range = Interval::exactly(point.back())});
    rest.close();
  }
  return point;
}

}  // namespace rtcheck::engine
