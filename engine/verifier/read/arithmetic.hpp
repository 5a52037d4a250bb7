#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/verifier/read/syntax.hpp"

namespace rtcheck::engine::read {

/// Writes expressions into one rule. What is linear stays one literal, and each product of
/// variables becomes an atom of M.
class Arithmetic {
 public:
  /// The variables range over `domain`.
  Arithmetic(Draft& draft, Sorts domain, const Reader& reader)
      : draft_(draft), domain_(domain), reader_(reader) {}

  /// A constant or a variable that equals the expression.
  Term term(const Expression& expression);
  void compare(const Expression& left, Comparison comparison, const Expression& right);

 private:
  struct Sum {
    /// Each variable once, in the order of the text.
    std::vector<std::pair<Term, Integer>> terms{};
    Integer constant{};
  };

  Term fresh(std::string_view stem);
  Term term(Sum sum);
  Sum sum(const Expression& expression);
  void add(Sum& total, const Sum& part, const Integer& factor, Span span);
  Sum product(const Sum& left, const Sum& right, Span span);
  Sum power(const Expression& expression);
  void require(const Sum& sum, Comparison comparison);

  Draft& draft_;
  Sorts domain_;
  const Reader& reader_;
  std::map<std::string, Term> variables_;
  std::size_t temporaries_ = 0;
};

}  // namespace rtcheck::engine::read
