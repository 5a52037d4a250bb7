#pragma once

#include <gmpxx.h>

#include <optional>

#include "authz/checker/bindings.hpp"
#include "authz/checker/proof.hpp"

namespace rtcheck::authz {

/// The checker's arithmetic on integers of any size. Valuation describes its functions.
///
/// It can evaluate many applications of a repeated step at once. Each integer is then a linear
/// function of the application's index, and a test has a truth value only if that is the same for
/// all of the applications.
class ExactValuation {
 public:
  enum class Applications : std::uint8_t { first, all_later };

  explicit ExactValuation(const Bindings& bindings) : bindings_(bindings) {}

  /// The count is an integer above one, and there is an integer stride for each variable.
  void repeat(engine::Value count, engine::Values strides, Applications applications);

  /// The formula must not be a `like`.
  [[nodiscard]] std::optional<bool> test(const policy::Formula& formula) const;
  [[nodiscard]] bool relates(engine::Value attribute, policy::Comparison comparison,
                             const policy::Expression& expression) const;
  /// Only after `repeat`.
  [[nodiscard]] bool relates(const AttributeValue& own, int age, policy::Comparison comparison,
                             const policy::Expression& expression) const;

 private:
  /// An integer, or else a value of another type.
  struct Datum {
    engine::Sorts sort = engine::Sorts::nothing;
    engine::Value other{};
    mpz_class number{};
    /// How much the number grows with each application.
    mpz_class slope{};
  };

  /// Throws Interrupted once the budget is spent.
  void spend(std::size_t steps) const;
  [[nodiscard]] Datum datum(engine::Value value) const;
  [[nodiscard]] Datum evaluate(const policy::Expression& expression) const;
  [[nodiscard]] Datum moved(engine::Value value, engine::Value stride,
                            const mpz_class& times) const;
  [[nodiscard]] bool apply_to_slope(Datum& total, policy::Operator operation,
                                    const Datum& operand) const;
  [[nodiscard]] std::optional<bool> compare(const Datum& left, policy::Comparison comparison,
                                            const Datum& right) const;

  const Bindings& bindings_;
  engine::Values strides_;
  // How many of the step's applications come before the range being evaluated, how many in that
  // range follow its first, and how many there are in all.
  mpz_class skipped_;
  mpz_class following_;
  mpz_class count_;
};

}  // namespace rtcheck::authz
