#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "engine/base/offsets.hpp"
#include "engine/base/shared.hpp"
#include "engine/datalog/edges/edge.hpp"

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
  /// The next arc, or null after the last.
  const Arc* next() {
    while (next_ != end_) {
      const Arc* arc = next_++;
      if (removed_ == nullptr || !is_among(*removed_, arc->origin)) [[likely]] {
        return arc;
      }
    }
    return added_.empty() ? nullptr : std::exchange(added_, added_.subspan(1)).data();
  }
  /// An upper bound, since removed arcs may be counted.
  [[nodiscard]] std::size_t size() const {
    return static_cast<std::size_t>(end_ - next_) + added_.size();
  }

  // These select among the arcs of one vertex, by their other end.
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
  [[gnu::noinline]] static std::span<const Arc> search(std::span<const Arc> arcs, Key Arc::* key,
                                                       Key low, Key high) {
    return {std::ranges::lower_bound(arcs, low, {}, key),
            std::ranges::upper_bound(arcs, high, {}, key)};
  }

  template <class Key>
  [[nodiscard]] Arcs within(Key Arc::* key, Key low, Key high) const {
    constexpr std::ptrdiff_t max_scanned = 8;
    Arcs part = *this;
    if (end_ - next_ > max_scanned && ((*next_).*key < low || end_[-1].*key > high)) {
      part.set_loaded(search({next_, end_}, key, low, high));
    }
    while (part.next_ != part.end_ && (*part.next_).*key < low) {
      ++part.next_;
    }
    while (part.next_ != part.end_ && part.end_[-1].*key > high) {
      --part.end_;
    }
    if (removed_ != nullptr) [[unlikely]] {
      part.added_ = search(added_, key, low, high);
    }
    return part;
  }

  void set_loaded(std::span<const Arc> arcs) {
    next_ = arcs.data();
    end_ = next_ + arcs.size();
  }
  [[gnu::noinline]] static bool is_among(const std::vector<Origin>& origins, Origin origin) {
    return std::ranges::binary_search(origins, origin);
  }

  const Arc* next_ = nullptr;
  const Arc* end_ = nullptr;
  /// The origins of removed arcs; null if no change concerns the name.
  const std::vector<Origin>* removed_ = nullptr;
  std::span<const Arc> added_;
};

using RelationSet = IdVector<RelationId, std::uint8_t>;

/// Edges, listed under one of their ends. The loaded ones lie in one sorted array that copies
/// share. Later changes lie beside it, so a copy costs only as much as they do.
class Adjacency {
 public:
  using End = Vertex Edge::*;

  Adjacency() = default;
  /// Lists under their end `from` the edges whose set belongs to a `chosen` relation.
  Adjacency(std::span<const Edge> all, End from, End to, const RelationSet& chosen);

  [[nodiscard]] Arcs at(Vertex vertex) const {
    Arcs arcs;
    arcs.set_loaded(loaded_at(vertex.name));
    if (has_changes_ && is_changed_[index_of(vertex.name) % change_marks]) [[unlikely]] {
      arcs.added_ = added_at(vertex.name);
      arcs.removed_ = &removed_;
    }
    return arcs.within(&Arc::here, vertex.relation, vertex.relation);
  }
  void prefetch(NameId name) const {
    loaded_->starts.prefetch_sequence(index_of(name), loaded_->arcs.data());
  }

  /// The origin of the name's first loaded arc; `none` if it has no such arc.
  [[nodiscard]] Origin first_origin(NameId name) const {
    const std::span<const Arc> arcs = loaded_at(name);
    return arcs.empty() ? none<Origin> : arcs.front().origin;
  }

  /// Visits the vertex of each added arc, so a vertex may repeat.
  void for_each_added(const auto& visit) const {
    for (std::size_t i = 0; i < added_.size(); ++i) {
      visit(Vertex{.name = added_at_[i], .relation = added_[i].here});
    }
  }
  /// Visits each vertex that has a loaded arc, once.
  void for_each_loaded(const auto& visit) const {
    for (std::size_t i = 0; i < loaded_->starts.size(); ++i) {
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
    /// By NameId.
    Offsets starts;
    LargeVector<Arc> arcs;
  };

  [[nodiscard]] std::span<const Arc> loaded_at(NameId name) const {
    const auto& [starts, arcs] = *loaded_;
    if (index_of(name) >= starts.size()) {
      return {};
    }
    return {arcs.data() + starts[index_of(name)], arcs.data() + starts[index_of(name) + 1]};
  }
  [[nodiscard]] std::span<const Arc> added_at(NameId name) const;
  void mark_changed(NameId name);

  Shared<Loaded> loaded_;
  /// Sorted by name and then by arc. The names have their own vector, so that a name's arcs form a
  /// span.
  std::vector<NameId> added_at_;
  std::vector<Arc> added_;
  std::vector<Origin> removed_;  // The origins of removed loaded arcs, ascending.
  /// By name, modulo `change_marks`. Lets most unchanged names skip the search of the changes.
  std::vector<bool> is_changed_;
  bool has_changes_ = false;
};

}  // namespace rtcheck::engine
