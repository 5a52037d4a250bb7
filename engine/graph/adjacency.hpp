#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "engine/base/large_vector.hpp"
#include "engine/base/shared.hpp"
#include "engine/graph/edge.hpp"

namespace rtcheck::engine {

/// An edge, as it is listed under the name at one of its ends.
struct Arc {
  RelationId here;
  RelationId there;
  NameId name;
  Origin origin;

  [[nodiscard]] Vertex end() const { return {.name = name, .relation = there}; }
  friend auto operator<=>(const Arc&, const Arc&) = default;
};

/// Some of the arcs at one name, to be taken one by one.
class Arcs {
 public:
  /// Null after the last.
  const Arc* next() {
    while (!loaded_.empty()) {
      const Arc* arc = loaded_.data();
      loaded_ = loaded_.subspan(1);
      if (removed_ == nullptr || !std::ranges::binary_search(*removed_, arc->origin)) {
        return arc;
      }
    }
    return added_.empty() ? nullptr : std::exchange(added_, added_.subspan(1)).data();
  }
  /// Removed arcs may be counted.
  [[nodiscard]] std::size_t size() const { return loaded_.size() + added_.size(); }

  // These narrow the arcs of one vertex.
  [[nodiscard]] Arcs to_sets() const {
    return within(&Arc::there, RelationId{}, id_at<RelationId>(index_of(none<RelationId>) - 1));
  }
  [[nodiscard]] Arcs to_names() const { return to(none<RelationId>); }
  [[nodiscard]] Arcs to(RelationId relation) const {
    return within(&Arc::there, relation, relation);
  }
  [[nodiscard]] Arcs to(Vertex end) const {
    return to(end.relation).within(&Arc::name, end.name, end.name);
  }

 private:
  friend class Adjacency;

  template <class Key>
  static std::span<const Arc> within(std::span<const Arc> arcs, Key Arc::* key, Key low, Key high) {
    constexpr std::size_t most_scanned = 8;
    const auto count = [&](const auto& is_before) {
      std::size_t before = 0;
      if (arcs.size() > most_scanned) {
        return static_cast<std::size_t>(std::ranges::partition_point(arcs, is_before, key) -
                                        arcs.begin());
      }
      for (const Arc& arc : arcs) {
        before += is_before(arc.*key) ? 1U : 0U;
      }
      return before;
    };
    // Most lists are all of one kind.
    if (arcs.empty() || (arcs.front().*key >= low && arcs.back().*key <= high)) {
      return arcs;
    }
    arcs = arcs.subspan(count([&](Key found) { return found < low; }));
    return arcs.first(count([&](Key found) { return found <= high; }));
  }

  template <class Key>
  [[nodiscard]] Arcs within(Key Arc::* key, Key low, Key high) const {
    Arcs part = *this;
    part.loaded_ = within(loaded_, key, low, high);
    if (!added_.empty()) [[unlikely]] {
      part.added_ = within(added_, key, low, high);
    }
    return part;
  }

  std::span<const Arc> loaded_;
  std::span<const Arc> added_;
  const std::vector<Origin>* removed_ = nullptr;
};

/// Edges, listed under one of their ends. The loaded ones lie in one sorted array that copies
/// share. Later changes lie beside it, so a copy costs only as much as they do.
class Adjacency {
 public:
  using End = Vertex Edge::*;

  Adjacency() = default;
  Adjacency(std::span<const Edge> edges, End from, End to);

  [[nodiscard]] Arcs at(Vertex vertex) const {
    Arcs arcs;
    arcs.loaded_ = loaded_at(vertex.name);
    if (!is_changed_.empty() && is_changed_[index_of(vertex.name) % change_marks]) [[unlikely]] {
      include_changes(vertex.name, arcs);
    }
    return arcs.within(&Arc::here, vertex.relation, vertex.relation);
  }
  /// Starts to read the place of a name's arcs.
  void prefetch_start(NameId name) const {
    __builtin_prefetch(&loaded_->starts[std::min(index_of(name), names_)]);
  }
  void prefetch_arcs(NameId name) const { __builtin_prefetch(loaded_at(name).data()); }

  /// Visits each vertex that has an added arc, once for each.
  void for_each_added(const auto& visit) const {
    for (std::size_t i = 0; i < added_.size(); ++i) {
      visit(Vertex{.name = added_at_[i], .relation = added_[i].here});
    }
  }
  /// Visits each vertex that has a loaded arc, once.
  void for_each_loaded(const auto& visit) const {
    for (std::size_t i = 0; i < names_; ++i) {
      const std::span<const Arc> arcs = loaded_at(id_at<NameId>(i));
      for (std::size_t j = 0; j < arcs.size(); ++j) {
        if (j == 0 || arcs[j].here != arcs[j - 1].here) {
          visit(Vertex{.name = id_at<NameId>(i), .relation = arcs[j].here});
        }
      }
    }
  }

  void add(Vertex from, Vertex to, Origin origin);
  /// The edge must be there.
  void remove(Vertex from, Origin origin);

 private:
  static constexpr std::size_t change_marks = std::size_t{1} << 17U;

  struct Loaded {
    /// By NameId, with one more for the end.
    LargeVector<std::uint32_t> starts{0U};
    LargeVector<Arc> arcs;
  };

  [[nodiscard]] std::span<const Arc> loaded_at(NameId name) const {
    if (index_of(name) >= names_) {
      return {};
    }
    const std::uint32_t start = loaded_->starts[index_of(name)];
    return {loaded_->arcs.data() + start, loaded_->starts[index_of(name) + 1] - start};
  }
  [[nodiscard]] std::span<const Arc> added_at(NameId name) const;
  void include_changes(NameId name, Arcs& arcs) const;
  void mark_changed(NameId name);

  Shared<Loaded> loaded_;
  std::size_t names_ = 0;
  /// Sorted by name and then by arc. The names stand apart so that the arcs make spans.
  std::vector<NameId> added_at_;
  std::vector<Arc> added_;
  std::vector<Origin> removed_;  // Of loaded arcs, ascending.
  /// False for most names that no change concerns, which then pay for none.
  std::vector<bool> is_changed_;
};

}  // namespace rtcheck::engine
