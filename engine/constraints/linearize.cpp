#include "engine/constraints/linearize.hpp"

#include <algorithm>
#include <iterator>

namespace rtcheck::engine {

std::size_t Linearized::add_dimension(const Monomial& monomial) {
  monomials.push_back(monomial);
  dimensions.try_emplace(monomial, system.dimensions);
  return system.dimensions++;
}

std::size_t Linearized::dimension_of(const Monomial& monomial) {
  const auto found = dimensions.find(monomial);
  return found != dimensions.end() ? found->second : add_dimension(monomial);
}

void Linearized::add(const Row& row) {
  LinearForm form;
  for (const auto& [monomial, coefficient] : row.form.terms()) {
    form.push_back({.dimension = dimension_of(monomial), .coefficient = coefficient});
  }
  system.rows.push_back({.form = std::move(form), .range = row.range});
}

Linearized linearize(std::span<const Row> rows, const std::function<bool(UnknownId)>& is_visible) {
  Linearized result;
  for (const Row& row : rows) {
    for (const auto& term : row.form.terms()) {
      if (is_visible && std::ranges::all_of(term.monomial, is_visible)) {
        result.dimension_of(term.monomial);
      }
    }
  }
  result.visible = result.monomials.size();
  for (const Row& row : rows) {
    result.add(row);
  }
  return result;
}

bool impose(Store& store, const LinearSystem& system, std::vector<Polynomial> meanings) {
  while (meanings.size() < system.dimensions) {
    meanings.emplace_back(store.fresh(Sorts::integer).unknown());
  }
  return std::ranges::all_of(system.rows, [&](const LinearRow& row) {
    std::vector<Polynomial> parts;
    parts.reserve(row.form.size());
    for (const auto& [dimension, coefficient] : row.form) {
      parts.push_back(meanings[dimension].times(Polynomial(coefficient), store.context().budget));
    }
    return store.require(Polynomial::sum_of(std::move(parts)), row.range);
  });
}

std::vector<Row> extract_isolated(std::vector<Row>& rows) {
  std::vector<UnknownId> entangled;
  for (const Row& row : rows) {
    if (!row.form.as_unknown()) {
      for (const auto& term : row.form.terms()) {
        entangled.insert(entangled.end(), term.monomial.begin(), term.monomial.end());
      }
    }
  }
  std::ranges::sort(entangled);
  std::vector<Row> isolated;
  for (Row& row : std::exchange(rows, {})) {
    const auto unknown = row.form.as_unknown();
    const bool is_isolated = unknown && !std::ranges::binary_search(entangled, *unknown);
    (is_isolated ? isolated : rows).push_back(std::move(row));
  }
  return isolated;
}

}  // namespace rtcheck::engine
