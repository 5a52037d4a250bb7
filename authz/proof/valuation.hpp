#pragma once

#include <gmpxx.h>

#include <optional>

#include "authz/proof/proof.hpp"
#include "policy/syntax/ast.hpp"

namespace rtcheck::authz {

/// The checker's own reading of values and tests, given those of one proof step.
///
/// It can stand for many applications of a repeated step at once. Each integer then moves along a
/// line, and a test has a truth value only if that is the same all along it.
class Valuation {
 public:
  enum class Applications : std::uint8_t { first, all_later };

  Valuation(const engine::ValuePool& pool, engine::Values parameters, engine::Values variables,
            engine::Value member)
      : pool_(&pool), parameters_(parameters), variables_(variables), member_(member) {}

  /// The count is an integer above one, and there is an integer stride for each variable.
  void repeat(engine::Value count, engine::Values strides, Applications applications);

  /// The value of an expression without arithmetic; otherwise, or if it is missing, unbound.
  [[nodiscard]] engine::Value name(const policy::Expression& expression) const;
  /// The truth of a comparison, `in [...]`, `like` or `contains`; nothing if it needs a missing
  /// value.
  [[nodiscard]] std::optional<bool> test(const policy::Formula& formula) const;
  /// Whether an attribute has the expression's type, and compares with it so.
  [[nodiscard]] bool relates(engine::Value attribute, policy::Comparison comparison,
                             const policy::Expression& expression) const;
  /// Likewise for the step's own attribute, as it was `age` applications earlier.
  [[nodiscard]] bool relates(const AttributeValue& own, int age, policy::Comparison comparison,
                             const policy::Expression& expression) const;
  [[nodiscard]] bool is_like(engine::Value text, engine::Value pattern) const;

 private:
  /// An integer, or else a value of another type.
  struct Datum {
    engine::Sorts sort = engine::Sorts::nothing;
    engine::Value other{};
    mpz_class number{};
    /// How much the number grows with each application.
    mpz_class slope{};
  };

  [[nodiscard]] Datum datum(engine::Value value) const;
  [[nodiscard]] Datum evaluate(const policy::Expression& expression) const;
  [[nodiscard]] Datum moved(engine::Value value, engine::Value stride,
                            const mpz_class& times) const;
  [[nodiscard]] bool apply_to_slope(Datum& total, policy::Operator operation,
                                    const Datum& operand) const;
  [[nodiscard]] std::optional<bool> compare(const Datum& left, policy::Comparison comparison,
                                            const Datum& right) const;

  const engine::ValuePool* pool_;
  engine::Values parameters_;
  engine::Values variables_;
  engine::Value member_;
  engine::Values strides_;
  // Of the step's applications: how many come before these, how many of these follow their first,
  // and how many there are in all.
  mpz_class skipped_;
  mpz_class following_;
  mpz_class count_;
};

}  // namespace rtcheck::authz
