#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "engine/constraints/store.hpp"

namespace rtcheck::engine {

/// Rows as a linear system with one dimension for each monomial. It forgets that a product
/// depends on its factors, so it holds every solution of the rows, and for linear rows no others.
struct Linearized {
  LinearSystem system{};
  std::vector<Monomial> monomials{};
  /// How many monomials, all at the front, have only visible factors.
  std::size_t visible = 0;

  /// The first dimension of each monomial.
  std::map<Monomial, std::size_t> dimensions{};

  std::size_t add_dimension(const Monomial& monomial);
  /// Adds the monomial if it is new.
  std::size_t dimension_of(const Monomial& monomial);
  void add(const Row& row);
};

Linearized linearize(std::span<const Row> rows,
                     const std::function<bool(UnknownId)>& is_visible = nullptr);

/// Adds a system's rows to a store. Dimensions beyond the given meanings become fresh unknowns.
[[nodiscard]] bool impose(Store& store, const LinearSystem& system,
                          std::vector<Polynomial> meanings);

/// Removes and returns the rows that bound a single unknown which no other row mentions. They can
/// always be satisfied, so a solver need not see them.
std::vector<Row> extract_isolated(std::vector<Row>& rows);

}  // namespace rtcheck::engine
