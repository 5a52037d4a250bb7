#pragma once

#include <boost/container/small_vector.hpp>
#include <functional>
#include <optional>
#include <vector>

#include "engine/base/budget.hpp"
#include "engine/base/integer.hpp"
#include "engine/base/value.hpp"

namespace rtcheck::engine {

/// A product of one or more unknowns, in ascending order, with repeats for powers.
using Monomial = boost::container::small_vector<UnknownId, 2>;

/// An integer polynomial in normal form, so that equal polynomials compare equal.
class Polynomial {
 public:
  struct Term {
    Monomial monomial;
    Integer coefficient;
    friend bool operator==(const Term&, const Term&) = default;
  };
  /// What each unknown stands for.
  using Substitution = std::function<Polynomial(UnknownId)>;

  Polynomial() = default;
  explicit Polynomial(Integer constant) : constant_(std::move(constant)) {}
  explicit Polynomial(UnknownId unknown) : Polynomial(Monomial{unknown}) {}
  explicit Polynomial(Monomial monomial)
      : terms_{{.monomial = std::move(monomial), .coefficient = 1}} {}
  /// The terms may come in any order, and may repeat a monomial.
  Polynomial(std::vector<Term> terms, Integer constant);

  /// Visits each term once, unlike repeated addition.
  static Polynomial sum_of(std::vector<Polynomial> parts);

  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  [[nodiscard]] const Integer& constant() const { return constant_; }
  [[nodiscard]] bool is_constant() const { return terms_.empty(); }
  [[nodiscard]] bool is_linear() const;
  /// What it costs, in steps, to copy it or to go over its numbers.
  [[nodiscard]] std::size_t weight() const;
  [[nodiscard]] bool mentions(UnknownId unknown) const;
  /// The unknown, if the polynomial is nothing else.
  [[nodiscard]] std::optional<UnknownId> as_unknown() const;

  void shift(const Integer& offset) { constant_ = constant_ + offset; }
  [[nodiscard]] Polynomial times(const Polynomial& other, Budget& budget) const;
  [[nodiscard]] Polynomial substituted(const Substitution& meaning, Budget& budget) const;
  /// The terms without the constant, divided by a common factor of their coefficients.
  [[nodiscard]] Polynomial terms_over(const Integer& factor) const;

  friend Polynomial operator+(const Polynomial& left, const Polynomial& right);
  friend Polynomial operator-(Polynomial value);
  friend Polynomial operator-(const Polynomial& left, const Polynomial& right) {
    return left + -right;
  }
  friend bool operator==(const Polynomial&, const Polynomial&) = default;

 private:
  std::vector<Term> terms_;
  Integer constant_;
};

}  // namespace rtcheck::engine
