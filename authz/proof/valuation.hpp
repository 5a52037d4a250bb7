#pragma once

#include <gmpxx.h>

#include <optional>

#include "engine/value/value_pool.hpp"
#include "policy/syntax/ast.hpp"

namespace rtcheck::authz {

/// The checker's own reading of values and tests, given those of one proof step.
class Valuation {
 public:
  Valuation(const engine::ValuePool& pool, engine::Values parameters, engine::Values variables,
            engine::Value member)
      : pool_(&pool), parameters_(parameters), variables_(variables), member_(member) {}

  /// The value of an expression without arithmetic; otherwise, or if it is missing, unbound.
  [[nodiscard]] engine::Value name(const policy::Expression& expression) const;
  /// The truth of a comparison, `in [...]`, `like` or `contains`; nothing if it needs a missing
  /// value.
  [[nodiscard]] std::optional<bool> test(const policy::Formula& formula) const;
  /// Whether an attribute has the expression's type, and compares with it so.
  [[nodiscard]] bool relates(engine::Value attribute, policy::Comparison comparison,
                             const policy::Expression& expression) const;
  [[nodiscard]] bool is_like(engine::Value text, engine::Value pattern) const;

 private:
  /// An integer, or else a value of another type.
  struct Datum {
    engine::Sorts sort = engine::Sorts::nothing;
    engine::Value other{};
    mpz_class number{};
  };

  [[nodiscard]] Datum datum(engine::Value value) const;
  [[nodiscard]] Datum evaluate(const policy::Expression& expression) const;
  static std::optional<bool> compare(const Datum& left, policy::Comparison comparison,
                                     const Datum& right);

  const engine::ValuePool* pool_;
  engine::Values parameters_;
  engine::Values variables_;
  engine::Value member_;
};

}  // namespace rtcheck::authz
