#pragma once

#include <array>
#include <iterator>
#include <optional>
#include <vector>

#include "engine/datalog/clause_index.hpp"
#include "engine/datalog/edges/adjacency.hpp"

namespace rtcheck::engine {

class Program;

/// The clauses and edges whose first two columns could match a call, the most specific first.
class Candidates {
 public:
  class Iterator {
   public:
    // NOLINTBEGIN(readability-identifier-naming): the standard's names
    using difference_type = std::ptrdiff_t;
    using value_type = Clause;
    // NOLINTEND(readability-identifier-naming)

    explicit Iterator(Candidates& rest) : rest_(&rest), current_(rest.next()) {}
    Clause operator*() const { return current_.value_or(Clause{}); }
    Iterator& operator++() { return *this = Iterator(*rest_); }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*unused*/) const { return !current_; }

   private:
    Candidates* rest_;
    std::optional<Clause> current_;
  };

  Candidates() = default;
  Candidates(const Program& program, RelationId relation, Values call);

  /// The next candidate, or nothing after the last.
  std::optional<Clause> next();
  Iterator begin() { return Iterator(*this); }
  static std::default_sentinel_t end() { return {}; }

 private:
  std::optional<Clause> next_edge(Arcs& arcs) const;
  std::optional<Clause> next_of_layer();
  std::optional<Clause> next_by_second();

  const Program* program_ = nullptr;
  Vertex set_{};
  Arcs facts_;
  Arcs inclusions_;
  std::array<Value, 2> columns_{};
  /// The layer of the program that `ranges_` refer to.
  std::size_t layer_ = 0;
  std::array<ClauseRange, 4> ranges_{};
  /// For a call whose first column is unknown: the values of that column still to try for edges,
  /// the next one last.
  std::vector<NameId> owners_;
  /// Set if such a call is answered by its second column (`Program::is_reversible`). `facts_` then
  /// lists the sets that hold that name.
  bool is_reversed_ = false;
  std::span<const ClauseId> listed_;
};

}  // namespace rtcheck::engine
