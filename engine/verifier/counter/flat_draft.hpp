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
    /// It cannot be a value that has no number.
    bool is_numbered = false;
  };
  struct Atom {
    RelationId relation;
    std::vector<std::size_t> columns;
  };

  std::size_t add(Cell cell);
  /// False if they are different constants.
  [[nodiscard]] bool merge(std::size_t first, std::size_t second);
  void mark_numbered(std::size_t dimension) { cells_[root(dimension)].is_numbered = true; }
  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  /// Nothing if some dimension could be a value that has no number.
  std::optional<FlatRule> finish() &&;

  /// In the draft's dimensions, with conclusions before premises.
  FlatRule rule;
  /// Still to be unfolded.
  std::vector<Atom> atoms;
  /// Rows whose one value is to be avoided.
  std::vector<LinearRow> disequations;

 private:
  std::size_t root(std::size_t dimension) { return sets_.root(dimension); }

  std::vector<Cell> cells_;
  DisjointSets sets_;
};

}  // namespace rtcheck::engine::counter
