#pragma once

#include <optional>
#include <vector>

#include <algorithm>
#include <span>
#include "engine/base/interval.hpp"
#include "engine/constraints/context.hpp"
#include "engine/constraints/polynomial.hpp"

namespace rtcheck::engine {

/// An integer constraint. The form has no constant, coprime coefficients and a positive first one.
struct Row {
  Polynomial form;
  Interval range;
};

inline bool is_linear(std::span<const Row> rows) {
  return std::ranges::all_of(rows, &Polynomial::is_linear, &Row::form);
}

/// A constraint on an open string or an open list.
struct Test {
  enum class Kind : std::uint8_t { equals, like, contains };
  Kind kind;
  bool holds;
  Value subject;
  Value object;  // Open only for `equals`.
  friend bool operator==(const Test&, const Test&) = default;
};

/// Whether a test on constants passes.
bool passes(const Test& test, Context& context);

/// A parameter that the query left open, and what stands for it.
struct OpenParameter {
  ParameterId id;
  Value value;
};

/// A conjunction of constraints on unknowns.
///
/// An unknown that an equation determines is solved and substituted away, so the rows and tests
/// mention free unknowns only. Methods that add a constraint return false when they notice a
/// contradiction, and the store must then be dropped. They do not notice every one: see
/// `may_be_satisfiable`.
class Store {
 public:
  explicit Store(Context& context) : context_(&context) {}

  Value fresh(Sorts sorts);
  /// A pinned unknown is never solved in terms of unknowns that are not. Projection keeps
  /// exactly the pinned ones.
  Value fresh_pinned(Sorts sorts);
  /// A value that equals the polynomial.
  Value define(Polynomial polynomial);
  /// The one value that stands for a parameter in this store.
  Value parameter(ParameterId id, Sorts sorts);
  /// Gives an equal value that is a constant or a pinned unknown.
  std::optional<Value> pin(Value value);

  /// Follows what is known: the result is a constant if the value is determined.
  [[nodiscard]] Value resolve(Value value) const;
  [[nodiscard]] Sorts sorts(Value value) const;
  /// The value must be an integer.
  [[nodiscard]] Polynomial polynomial(Value value) const;

  [[nodiscard]] bool restrict(Value value, Sorts allowed);
  [[nodiscard]] bool equate(Value left, Value right);
  [[nodiscard]] bool require(Polynomial polynomial, Interval range);
  /// The subject must have the right sort already.
  [[nodiscard]] bool require(Test test);

  [[nodiscard]] Context& context() const { return *context_; }
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] const std::vector<Test>& tests() const { return tests_; }
  [[nodiscard]] const std::vector<OpenParameter>& parameters() const { return parameters_; }
  [[nodiscard]] auto unknowns() const { return unknowns_.ids(); }
  [[nodiscard]] bool is_free(UnknownId id) const {
    return unknowns_[id].alias.is_unbound() && !unknowns_[id].formula;
  }
  [[nodiscard]] bool is_pinned(UnknownId id) const { return unknowns_[id].pinned; }

  /// Copies the store, and charges the budget for it.
  [[nodiscard]] Store fork() const;
  /// Takes out the rows, for a caller that puts back an equivalent or a weaker set.
  std::vector<Row> take_rows() { return std::exchange(rows_, {}); }

 private:
  struct Unknown {
    Sorts sorts = Sorts::column;
    bool pinned = false;
    Value alias{};
    std::optional<Polynomial> formula{};
  };

  [[nodiscard]] Polynomial expand(const Polynomial& polynomial) const;
  [[nodiscard]] bool add_row(const Row& raw, std::vector<Row>& pending);
  [[nodiscard]] std::optional<std::size_t> solvable_term(const Row& equation) const;
  void solve(UnknownId id, const Polynomial& solution, std::vector<Row>& pending);
  void set_meaning(UnknownId id, Polynomial meaning);
  [[nodiscard]] bool alias(UnknownId id, Value value);

  Context* context_;
  IdVector<UnknownId, Unknown> unknowns_;
  std::vector<Row> rows_;
  std::vector<Test> tests_;
  std::vector<OpenParameter> parameters_;  // By ascending id.
};

/// Alternatives, any one of which may hold.
using Stores = std::vector<Store>;

}  // namespace rtcheck::engine
