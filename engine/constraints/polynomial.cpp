#include "engine/constraints/polynomial.hpp"

#include <algorithm>
#include <iterator>

namespace rtcheck::engine {

Polynomial::Polynomial(std::vector<Term> terms, Integer constant)
    : terms_(std::move(terms)), constant_(std::move(constant)) {
  std::ranges::sort(terms_, [](const Term& a, const Term& b) { return a.monomial < b.monomial; });
  for (std::size_t i = 1; i < terms_.size(); ++i) {
    if (terms_[i].monomial == terms_[i - 1].monomial) {
      terms_[i].coefficient = terms_[i].coefficient + std::exchange(terms_[i - 1].coefficient, 0);
    }
  }
  std::erase_if(terms_, [](const Term& term) { return term.coefficient == 0; });
}

Polynomial Polynomial::sum_of(std::vector<Polynomial> parts) {
  std::vector<Term> terms;
  Integer constant;
  for (Polynomial& part : parts) {
    std::ranges::move(part.terms_, std::back_inserter(terms));
    constant = constant + part.constant_;
  }
  return {std::move(terms), std::move(constant)};
}

bool Polynomial::is_linear() const {
  return std::ranges::all_of(terms_, [](const Term& term) { return term.monomial.size() == 1; });
}

std::size_t Polynomial::weight() const {
  std::size_t total = weight_of(constant_);
  for (const Term& term : terms_) {
    total += 2 + (term.monomial.size() / 2) + weight_of(term.coefficient);
  }
  return total;
}

bool Polynomial::mentions(UnknownId unknown) const {
  return std::ranges::any_of(terms_, [&](const Term& term) {
    return std::ranges::find(term.monomial, unknown) != term.monomial.end();
  });
}

std::optional<UnknownId> Polynomial::as_unknown() const {
  if (terms_.size() == 1 && constant_ == 0 && terms_[0].coefficient == 1 && is_linear()) {
    return terms_[0].monomial[0];
  }
  return std::nullopt;
}

Polynomial Polynomial::times(const Polynomial& other, Budget& budget) const {
  std::vector<Term> terms;
  const auto add = [&](const Term& left, const Monomial& monomial, const Integer& coefficient) {
    if (coefficient == 0) {
      return;
    }
    budget.spend(4 + ((left.monomial.size() + monomial.size()) / 2));
    Term& term = terms.emplace_back();
    std::ranges::merge(left.monomial, monomial, std::back_inserter(term.monomial));
    term.coefficient = metered_product(left.coefficient, coefficient, budget);
  };
  for (const Term& left : terms_) {
    add(left, {}, other.constant_);
    for (const Term& right : other.terms_) {
      add(left, right.monomial, right.coefficient);
    }
  }
  for (const Term& right : other.terms_) {
    add(right, {}, constant_);
  }
  return {std::move(terms), metered_product(constant_, other.constant_, budget)};
}

Polynomial Polynomial::substituted(const Substitution& meaning, Budget& budget) const {
  std::vector<Polynomial> parts;
  parts.reserve(terms_.size() + 1);
  parts.emplace_back(constant_);
  for (const Term& term : terms_) {
    budget.spend(term.monomial.size());
    Polynomial& product = parts.emplace_back(term.coefficient);
    for (const UnknownId factor : term.monomial) {
      product = product.times(meaning(factor), budget);
    }
  }
  return sum_of(std::move(parts));
}

Polynomial Polynomial::terms_over(const Integer& factor) const {
  Polynomial result;
  result.terms_ = terms_;
  for (Term& term : result.terms_) {
    term.coefficient = floor_divide(term.coefficient * factor.sign(), magnitude(factor));
  }
  return result;
}

Polynomial operator+(const Polynomial& left, const Polynomial& right) {
  std::vector<Polynomial::Term> terms;
  terms.reserve(left.terms_.size() + right.terms_.size());
  terms.insert(terms.end(), left.terms_.begin(), left.terms_.end());
  terms.insert(terms.end(), right.terms_.begin(), right.terms_.end());
  return {std::move(terms), left.constant_ + right.constant_};
}

Polynomial operator-(Polynomial value) {
  for (Polynomial::Term& term : value.terms_) {
    term.coefficient = -term.coefficient;
  }
  value.constant_ = -value.constant_;
  return value;
}

}  // namespace rtcheck::engine
