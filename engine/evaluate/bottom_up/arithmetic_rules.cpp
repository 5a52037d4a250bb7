#include "engine/evaluate/bottom_up/arithmetic_rules.hpp"

namespace rtcheck::engine {
namespace {

Literal atom(RelationId relation, std::vector<Term> terms) {
  return {.terms = std::move(terms), .relation = relation};
}

/// `next - previous = step`
Literal stepped(Draft& draft, Term next, Term previous, int step) {
  return {.kind = Literal::Kind::difference,
          .terms = {next, previous, draft.constant(Value::small(step))}};
}

/// Steps lead away from zero only. That changes no meaning, but it keeps a tuple that the upper
/// bound has widened from walking back over the exact ones.
Literal outward(Draft& draft, Term moved, int step) {
  return {.kind = Literal::Kind::compare,
          .terms = {moved, draft.constant(Value::small(0))},
          .comparison = step > 0 ? Comparison::at_least : Comparison::at_most};
}

}  // namespace

std::vector<Draft> difference_rules(RelationId difference) {
  std::vector<Draft> rules;
  Draft base;
  const Term same = base.variable("x");
  base.rule.relation = difference;
  base.rule.head = {same, same, base.constant(Value::small(0))};
  base.rule.body = {{.kind = Literal::Kind::has_sort, .terms = {same}, .sorts = Sorts::integer}};
  rules.push_back(std::move(base));

  for (const int step : {1, -1}) {
    Draft& draft = rules.emplace_back();
    const Term x = draft.variable("x");
    const Term y = draft.variable("y");
    const Term z = draft.variable("z");
    const Term next_x = draft.variable("x'");
    const Term next_z = draft.variable("z'");
    draft.rule.relation = difference;
    draft.rule.head = {next_x, y, next_z};
    draft.rule.body = {atom(difference, {x, y, z}), outward(draft, z, step),
                       stepped(draft, next_x, x, step), stepped(draft, next_z, z, step)};
  }
  return rules;
}

std::vector<Draft> product_rules(RelationId product, RelationId difference) {
  std::vector<Draft> rules;
  Draft base;
  base.rule.relation = product;
  base.rule.head.assign(3, base.constant(Value::small(0)));
  rules.push_back(std::move(base));

  for (const bool moves_first : {true, false}) {
    for (const int step : {1, -1}) {
      Draft& draft = rules.emplace_back();
      const Term moved = draft.variable("x");
      const Term fixed = draft.variable("y");
      const Term z = draft.variable("z");
      const Term next = draft.variable("x'");
      const Term next_z = draft.variable("z'");
      const auto columns = [&](Term factor, Term result) {
        return moves_first ? std::vector{factor, fixed, result}
                           : std::vector{fixed, factor, result};
      };
      draft.rule.relation = product;
      draft.rule.head = columns(next, next_z);
      draft.rule.body = {atom(product, columns(moved, z)), outward(draft, moved, step),
                         atom(difference, step > 0 ? std::vector{next_z, z, fixed}
                                                   : std::vector{z, next_z, fixed}),
                         stepped(draft, next, moved, step)};
    }
  }
  return rules;
}

}  // namespace rtcheck::engine
