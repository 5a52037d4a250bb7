#pragma once

#include <optional>
#include <vector>

#include "engine/base/disjoint_sets.hpp"
#include "engine/verifier/counter/flat_rules.hpp"

namespace rtcheck::engine::counter {

/// A flat rule under construction. Dimensions that are found equal are merged when it is finished.
class FlatDraft {
 public:
  /// What is known of a dimension's value.
  struct Cell {
    std::optional<Integer> constant{};
    bool is_symbol = false;
    /// The value is known to be an integer, or a symbol that has a number in FlatProgram::symbols.
    bool is_numbered = false;
  };
  struct Atom {
    RelationId relation;
    std::vector<std::size_t> columns;
  };

  std::size_t add(Cell cell);
  /// Equates two dimensions. False if they are different constants.
  [[nodiscard]] bool merge(std::size_t first, std::size_t second);
  void mark_numbered(std::size_t dimension) { cells_[root(dimension)].is_numbered = true; }
  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  /// The finished rule; nothing unless every dimension `is_numbered`.
  std::optional<FlatRule> finish() &&;

  /// In the draft's dimensions, with conclusions before premises.
  FlatRule rule;
  /// The atoms still to be unfolded.
  std::vector<Atom> atoms;
  /// Each row's form must differ from the one value in its range.
  std::vector<LinearRow> disequations;

 private:
  std::size_t root(std::size_t dimension) { return sets_.root(dimension); }

  std::vector<Cell> cells_;
  DisjointSets sets_;
};

}  // namespace rtcheck::engine::counter
