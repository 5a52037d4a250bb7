#include "engine/datalog/analysis/self_loop.hpp"

#include <algorithm>

#include "engine/datalog/analysis/linear_body.hpp"

namespace rtcheck::engine {
namespace {

bool is_own_atom(const Rule& rule, const Literal& literal) {
  return literal.kind == Literal::Kind::atom && !literal.negated &&
         literal.relation == rule.relation;
}

void fix(LinearSystem& strides, Term term, const Integer& stride) {
  if (term.is_variable()) {
    strides.rows.push_back(
        {.form = {{.dimension = term.index}}, .range = Interval::exactly(stride)});
  }
}

/// Requires that a column moves by the same amount in the head and in the atom: the amount by which
/// the head exceeds the atom. False if that amount is not constant.
bool chain(Term head, Term read, const Clause& clause, const LinearBody& body,
           LinearSystem& strides, Context& context) {
  std::optional<Integer> step;
  if (head == read || read.kind == Term::Kind::wildcard ||
      (head.kind == Term::Kind::constant && read.kind == Term::Kind::constant &&
       clause.constant(head) == clause.constant(read))) {
    step = 0;
  } else if (head.is_variable() && read.is_variable()) {
    const LinearForm gain = plus({{.dimension = head.index}}, {{.dimension = read.index}}, -1);
    const auto range = context.linear.ranges(body.system(), {&gain, 1});
    step = range ? range->front().only_value() : std::nullopt;
  }
  if (step) {
    fix(strides, head, *step);
    fix(strides, read, *step);
  }
  return step.has_value();
}

/// A stride for each variable such that every equation still holds, and no variable of a literal
/// outside the linear system moves.
std::optional<Point> strides_through(const Literal& atom, const Clause& clause,
                                     const LinearBody& body, Context& context) {
  const Rule& rule = *clause.rule;
  LinearSystem strides{.dimensions = body.system().dimensions};
  for (std::size_t column = 0; column < rule.head.size(); ++column) {
    if (!chain(rule.head[column], atom.terms[column], clause, body, strides, context)) {
      return std::nullopt;
    }
  }
  for (std::size_t parameter = rule.variables.size(); parameter < strides.dimensions; ++parameter) {
    strides.rows.push_back({.form = {{.dimension = parameter}}, .range = Interval::exactly(0)});
  }
  for (const auto& [form, range] : body.system().rows) {
    if (range.only_value()) {
      strides.rows.push_back({.form = form, .range = Interval::exactly(0)});
    }
  }
  for (const Literal* other : body.others()) {
    if (other != &atom && other->kind != Literal::Kind::has_sort) {
      std::ranges::for_each(other->terms, [&](Term term) { fix(strides, term, 0); });
    }
  }
  return context.linear.sample(strides);
}

// A linear constraint that holds in the first and the last application holds in all.
Rule closure_of(const Rule& rule, const LinearBody& body, const Point& strides) {
  Draft draft{.rule = rule, .constants = {}};
  std::vector<Literal>& literals = draft.rule.body;
  const Term more = draft.variable("more");
  literals.push_back({.kind = Literal::Kind::linear,
                      .terms = {more},
                      .comparison = Comparison::at_least,
                      .coefficients = {1, 0}});
  for (std::size_t i = 0; i < body.sources().size(); ++i) {
    if (const Integer slope = value_at(body.system().rows[i].form, strides); slope != 0) {
      Literal& last = literals.emplace_back(body.sources()[i]);
      last.terms.insert(last.terms.begin(), more);
      last.coefficients.insert(last.coefficients.begin(), slope);
    }
  }
  for (Term& column : draft.rule.head) {
    if (column.is_variable() && strides[column.index] != 0) {
      const Term first = std::exchange(column, draft.variable("last"));
      literals.push_back({.kind = Literal::Kind::linear,
                          .terms = {column, first, more},
                          .coefficients = {-1, 1, strides[first.index], 0}});
    }
  }
  return std::move(draft.rule);
}

}  // namespace

bool may_loop(const Rule& rule) {
  return has_arithmetic(rule) && std::ranges::any_of(rule.body, [&](const Literal& literal) {
           return is_own_atom(rule, literal);
         });
}

std::optional<SelfLoop> find_self_loop(const Clause& clause, Context& context) {
  const Rule& rule = *clause.rule;
  context.budget.spend(16 * rule.body.size());
  const LinearBody body(clause, context.pool);
  for (const Literal& atom : rule.body) {
    auto strides =
        is_own_atom(rule, atom) ? strides_through(atom, clause, body, context) : std::nullopt;
    if (strides &&
        std::ranges::any_of(*strides, [](const Integer& stride) { return stride != 0; })) {
      Rule closure = closure_of(rule, body, *strides);
      strides->resize(rule.variables.size());
      return SelfLoop{
          .original = &rule, .closure = std::move(closure), .strides = std::move(*strides)};
    }
  }
  return std::nullopt;
}

}  // namespace rtcheck::engine
