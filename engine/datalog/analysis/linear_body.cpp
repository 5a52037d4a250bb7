#include "engine/datalog/analysis/linear_body.hpp"

#include <algorithm>
#include <map>

namespace rtcheck::engine {
namespace {

bool is_constant(Term term) { return term.kind == Term::Kind::constant; }

}  // namespace

std::optional<Literal> as_linear(const Literal& literal, const Clause& clause,
                                 const ValuePool& pool) {
  const std::vector<Term>& terms = literal.terms;
  if (std::ranges::any_of(terms, [&](Term term) {
        return is_constant(term) && !clause.constant(term).is_integer();
      })) {
    return std::nullopt;
  }
  const auto number = [&](Term term) { return pool.number(clause.constant(term)); };
  std::map<Term, Integer> sum;
  Integer bound;
  const auto add = [&](Term term, const Integer& coefficient) {
    if (is_constant(term)) {
      bound = bound - (coefficient * number(term));
    } else {
      sum[term] = sum[term] + coefficient;
    }
  };
  switch (literal.kind) {
    case Literal::Kind::linear: return literal;
    case Literal::Kind::difference: add(terms[2], -1); [[fallthrough]];
    case Literal::Kind::compare:
      add(terms[0], 1);
      add(terms[1], -1);
      break;
    case Literal::Kind::product:
      if (!is_constant(terms[0]) && !is_constant(terms[1])) {
        return std::nullopt;
      }
      add(terms[is_constant(terms[0]) ? 1 : 0], number(terms[is_constant(terms[0]) ? 0 : 1]));
      add(terms[2], -1);
      break;
    default: return std::nullopt;
  }
  Literal result{.kind = Literal::Kind::linear, .comparison = literal.comparison};
  for (const auto& [term, coefficient] : sum) {
    if (coefficient != 0) {
      result.terms.push_back(term);
      result.coefficients.push_back(coefficient);
    }
  }
  result.coefficients.push_back(bound);
  return result;
}

LinearRow row_of(const Literal& linear, const std::function<std::size_t(Term)>& dimension_of) {
  LinearForm form;
  for (std::size_t i = 0; i < linear.terms.size(); ++i) {
    form = plus(std::move(form), {{.dimension = dimension_of(linear.terms[i])}},
                linear.coefficients[i]);
  }
  return {.form = std::move(form),
          .range = gap_for(linear.comparison).shifted(linear.coefficients.back())};
}

bool has_arithmetic(const Rule& rule) {
  return std::ranges::any_of(rule.body, [](const Literal& literal) {
    return literal.kind == Literal::Kind::difference || literal.kind == Literal::Kind::product ||
           literal.kind == Literal::Kind::linear || is_ordering(literal.comparison);
  });
}

LinearBody::LinearBody(const Clause& clause, const ValuePool& pool)
    : system_{.dimensions = clause.rule->variables.size()} {
  std::map<Term, std::size_t> parameters;
  const auto dimension_of = [&](Term term) -> std::size_t {
    if (term.is_variable()) {
      return term.index;
    }
    const auto [entry, is_new] = parameters.try_emplace(term, system_.dimensions);
    system_.dimensions += is_new ? 1 : 0;
    return entry->second;
  };
  for (const Literal& literal : clause.rule->body) {
    std::optional<Literal> linear = as_linear(literal, clause, pool);
    if (!linear || linear->comparison == Comparison::not_equal) {
      others_.push_back(&literal);
      continue;
    }
    system_.rows.push_back(row_of(*linear, dimension_of));
    sources_.push_back(std::move(*linear));
  }
}

}  // namespace rtcheck::engine
