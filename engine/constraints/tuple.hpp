#pragma once

#include <vector>

#include "engine/constraints/linearize.hpp"
#include "engine/constraints/store.hpp"

namespace rtcheck::engine {

/// A constraint tuple: the set of ground tuples that fit a pattern and satisfy constraints.
///
/// The open parameters that its derivation read count as further columns. Unknowns that stand
/// in `values` are visible and come first. The others are existential and occur in linear
/// terms only, so a tuple can be complemented exactly.
struct Tuple {
  /// The columns, then one value for each parameter.
  std::vector<Value> values{};
  std::vector<ParameterId> parameters{};  // Ascending.
  IdVector<UnknownId, Sorts> sorts{};
  std::size_t visible = 0;
  std::vector<Row> rows{};
  std::vector<Test> tests{};

  [[nodiscard]] Values columns() const {
    return Values(values).first(values.size() - parameters.size());
  }
  [[nodiscard]] bool is_ground() const { return sorts.empty() && parameters.empty(); }
  [[nodiscard]] bool is_visible(UnknownId id) const { return index_of(id) < visible; }
  [[nodiscard]] Sorts sorts_of(Value value) const {
    return value.is_open() ? sorts[value.unknown()] : value.sort();
  }
};

/// The constraint tuple that holds every ground tuple of this arity.
Tuple every_tuple(std::size_t arity);

/// The integer part of a tuple, with one dimension for each value that is an integer.
/// Existential unknowns and products follow as further dimensions.
struct IntegerView {
  std::vector<std::size_t> positions;
  LinearSystem system;
};

IntegerView integer_view(const Tuple& tuple, const ValuePool& pool);

}  // namespace rtcheck::engine
