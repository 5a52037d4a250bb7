#include "engine/verifier/counter/flat_draft.hpp"

#include <algorithm>

namespace rtcheck::engine::counter {

std::size_t FlatDraft::add(Cell cell) {
  cells_.push_back(std::move(cell));
  return sets_.add();
}

bool FlatDraft::merge(std::size_t first, std::size_t second) {
  const Cell merged = cells_[root(second)];
  Cell& kept = cells_[root(first)];
  if (merged.constant && kept.constant && merged.constant != kept.constant) {
    return false;
  }
  kept = {.constant = kept.constant ? kept.constant : merged.constant,
          .is_symbol = kept.is_symbol || merged.is_symbol,
          .is_numbered = kept.is_numbered || merged.is_numbered};
  sets_.absorb(first, second);
  return true;
}

std::optional<FlatRule> FlatDraft::finish() && {
  std::vector<LinearForm> meanings(size());
  std::vector<LinearRow> rows;
  for (std::size_t dimension = 0; dimension < size(); ++dimension) {
    const Cell& cell = cells_[dimension];
    if (root(dimension) != dimension) {
      continue;
    }
    if (!cell.is_numbered) {
      return std::nullopt;
    }
    meanings[dimension] = {{.dimension = rule.system.dimensions++}};
    rule.dimensions.push_back({.constant = cell.constant, .is_symbol = cell.is_symbol});
    if (cell.constant) {
      rows.push_back({.form = meanings[dimension], .range = Interval::exactly(*cell.constant)});
    }
  }
  for (std::size_t dimension = 0; dimension < size(); ++dimension) {
    meanings[dimension] = meanings[root(dimension)];
  }
  for (const auto& [form, range] : rule.system.rows) {
    rows.push_back({.form = substituted(form, meanings), .range = range});
  }
  rule.system.rows = std::move(rows);
  const auto renumber = [&](std::vector<std::size_t>& dimensions) {
    for (std::size_t& dimension : dimensions) {
      dimension = meanings[dimension].front().dimension;
    }
  };
  renumber(rule.read);
  renumber(rule.head);
  std::ranges::for_each(rule.parts, renumber, &FlatRule::Part::dimensions);
  std::ranges::reverse(rule.parts);
  return std::move(rule);
}

}  // namespace rtcheck::engine::counter
