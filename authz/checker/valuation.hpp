#pragma once

#include <optional>

#include "authz/checker/exact_valuation.hpp"

namespace rtcheck::authz {

/// The checker's own evaluator of expressions and tests, under the bindings of one proof step. It
/// uses overflow-checked machine integers, and falls back to an ExactValuation for larger values.
class Valuation {
 public:
  /// `repeated` is set for a step that stands for many applications.
  explicit Valuation(const Bindings& bindings, const ExactValuation* repeated = nullptr)
      : bindings_(bindings), repeated_(repeated) {}

  [[nodiscard]] engine::Value name(const policy::Expression& expression) const {
    return bindings_.name(expression);
  }
  /// The truth of a comparison, `in [...]`, `like` or `contains`; nothing if it needs a missing
  /// value.
  [[nodiscard]] std::optional<bool> test(const policy::Formula& formula) const;
  /// Whether the attribute has the expression's type, and `attribute comparison expression` holds.
  [[nodiscard]] bool relates(engine::Value attribute, policy::Comparison comparison,
                             const policy::Expression& expression) const;
  /// The same test for the step's own attribute, as it was `age` applications earlier.
  [[nodiscard]] bool relates(const AttributeValue& own, int age, policy::Comparison comparison,
                             const policy::Expression& expression) const {
    return repeated_ != nullptr ? repeated_->relates(own, age, comparison, expression)
                                : relates(own.value, comparison, expression);
  }
  [[nodiscard]] bool is_like(engine::Value text, engine::Value pattern) const;
  /// The part of a choice that is likeliest to hold; null if none is known to be.
  [[nodiscard]] const policy::Formula* likely_part(const policy::Formula& choice) const {
    return bindings_.choices->part_for(choice, bindings_.member);
  }

 private:
  /// Unbound if the result does not fit a machine word, or a value is missing.
  [[nodiscard]] engine::Value word(const policy::Expression& expression) const {
    return expression.kind == policy::Expression::Kind::chain ? compute(expression)
                                                              : name(expression);
  }
  [[nodiscard]] engine::Value compute(const policy::Expression& chain) const;
  /// Nullopt if machine words cannot decide the test.
  [[nodiscard]] std::optional<bool> test_words(const policy::Formula& formula) const;

  const Bindings& bindings_;
  const ExactValuation* repeated_;
};

}  // namespace rtcheck::authz
