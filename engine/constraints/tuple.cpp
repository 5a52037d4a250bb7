#include "engine/constraints/tuple.hpp"

#include <algorithm>

namespace rtcheck::engine {

Tuple every_tuple(std::size_t arity) {
  Tuple tuple{.visible = arity};
  for (std::size_t column = 0; column < arity; ++column) {
    tuple.values.push_back(Value::open(tuple.sorts.add(Sorts::column)));
  }
  return tuple;
}

IntegerView integer_view(const Tuple& tuple, const ValuePool& pool) {
  std::vector<std::size_t> positions;
  Linearized linear;
  for (std::size_t position = 0; position < tuple.values.size(); ++position) {
    const Value value = tuple.values[position];
    if (tuple.sorts_of(value) != Sorts::integer) {
      continue;
    }
    positions.push_back(position);
    const LinearTerm self{.dimension = linear.add_dimension(
                              value.is_open() ? Monomial{value.unknown()} : Monomial{})};
    if (!value.is_open()) {
      linear.system.rows.push_back(
          {.form = {self}, .range = Interval::exactly(pool.number(value))});
    } else if (const auto first = linear.dimension_of({value.unknown()}); first != self.dimension) {
      linear.system.rows.push_back(
          {.form = {self, {.dimension = first, .coefficient = -1}}, .range = Interval::exactly(0)});
    }
  }
  for (const Row& row : tuple.rows) {
    linear.add(row);
  }
  return {.positions = std::move(positions), .system = std::move(linear.system)};
}

}  // namespace rtcheck::engine
