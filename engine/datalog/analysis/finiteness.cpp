#include "engine/datalog/analysis/finiteness.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "engine/datalog/analysis/linear_body.hpp"
#include "engine/datalog/strata.hpp"

namespace rtcheck::engine {
namespace {

/// Whether a rule can only shuffle the values of the one tuple that it takes from its stratum, or
/// repeat a tuple. Such rules exhaust any tuple's values in boundedly many rounds.
bool only_shuffles(const Program& program, const Rule& rule) {
  std::vector<const Literal*> recursive;
  for (const Literal& literal : rule.body) {
    if (literal.reads_relation() && !literal.negated &&
        program.stratum(literal.relation) == program.stratum(rule.relation)) {
      recursive.push_back(&literal);
    }
  }
  const auto is_head = [&](const Literal* atom) {
    return atom->relation == rule.relation && atom->terms == rule.head;
  };
  const auto is_passed_on = [&](Term term) {
    return !term.is_variable() || std::ranges::count(recursive.front()->terms, term) > 0;
  };
  return recursive.empty() || std::ranges::any_of(recursive, is_head) ||
         (recursive.size() == 1 && std::ranges::all_of(rule.head, is_passed_on));
}

}  // namespace

Finiteness::Finiteness(const Program& program, std::span<const RelationId> roots,
                       FinitenessAnalysis analysis, Context& context)
    : program_(&program),
      budget_(&context.budget),
      logic_(context.budget),
      finite_(program.relations().size(), Function::always),
      contained_(finite_) {
  for (const std::vector<RelationId>& stratum : strata_below(program, roots)) {
    const Relation& first = program.relations()[stratum.front()];
    if (!first.input) {
      analyze(stratum, analysis, context);
    } else if (first.arity <= max_described_variables) {
      finite_[stratum.front()] = function_of(*first.input);
      contained_[stratum.front()] = finite_columns(stratum.front());
    }
  }
}

void Finiteness::analyze(std::span<const RelationId> stratum, FinitenessAnalysis analysis,
                         Context& context) {
  using enum FinitenessAnalysis;
  Rules rules;
  std::set<const Rule*> plain;
  for (const RelationId relation : stratum) {
    for (const Clause clause : program_->clauses_of(relation)) {
      budget_->spend(1);
      // Without arithmetic, it makes no difference what the constants are.
      if (is_known_to_pass(clause.origin, context.filter) &&
          (has_arithmetic(*clause.rule) || plain.insert(clause.rule).second)) {
        rules.emplace_back(clause, logic_, context);
      }
    }
  }
  if ((analysis == bounded || analysis == combined) &&
      std::ranges::all_of(
          rules, [&](const auto& each) { return only_shuffles(*program_, each.rule()); })) {
    iterate(stratum, rules, Property::finite, finite_, true);
  }
  if (analysis == containment || analysis == combined) {
    iterate(stratum, rules, Property::contained, contained_, true);
    // What is contained is finite, and the rest may be either.
    for (const RelationId relation : stratum) {
      finite_[relation] = logic_.both(finite_[relation], logic_.upward(contained_[relation]));
    }
  }
  if (analysis == greatest || analysis == combined) {
    iterate(stratum, rules, Property::finite, finite_, false);
  }
  // For the strata above, the finite set may grow by these columns' values.
  for (const RelationId relation : analysis == combined ? stratum : stratum.first(0)) {
    contained_[relation] = logic_.both(contained_[relation], finite_columns(relation));
  }
}

/// With `rises`, iterates up from nothing to the least fixed point; otherwise down from `known` to
/// the greatest.
void Finiteness::iterate(std::span<const RelationId> stratum, const Rules& rules, Property property,
                         Descriptions& known, bool rises) {
  for (const RelationId relation : stratum) {
    known[relation] = rises ? Function::never : known[relation];
  }
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    auto rule = rules.begin();
    for (const RelationId relation : stratum) {
      Function derived = Function::never;
      for (; rule != rules.end() && rule->rule().relation == relation; ++rule) {
        budget_->spend(4);
        derived = logic_.either(derived, rule->head(property, known));
      }
      derived = rises ? derived : logic_.both(derived, known[relation]);
      has_changed |= std::exchange(known[relation], derived) != derived;
    }
  }
}

Function Finiteness::function_of(const Dependency& dependency) {
  using Kind = Dependency::Kind;
  if (dependency.operands.empty()) {
    return dependency.kind == Kind::column ? logic_.variable(dependency.column) : Function::always;
  }
  Function result = function_of(dependency.operands.front());
  for (const Dependency& operand : std::span(dependency.operands).subspan(1)) {
    const Function next = function_of(operand);
    switch (dependency.kind) {
      case Kind::any: result = logic_.either(result, next); break;
      case Kind::implication: result = logic_.implication(result, next); break;
      case Kind::equivalence: result = logic_.equivalence(result, next); break;
      default: result = logic_.both(result, next);
    }
  }
  return result;
}

Function Finiteness::finite_columns(RelationId relation) {
  Function all = Function::always;
  for (std::size_t column =
           std::min(program_->relations()[relation].arity, max_described_variables);
       column-- > 0;) {
    if (logic_.implication(finite_[relation], logic_.variable(column)) == Function::always) {
      all = logic_.both(all, logic_.variable(column));
    }
  }
  return all;
}

bool Finiteness::is_finite(RelationId relation) {
  return std::ranges::all_of(
      std::views::iota(std::size_t{0}, program_->relations()[relation].arity),
      [&](std::size_t column) {
        return logic_.implication(finite_[relation], logic_.variable(column)) == Function::always;
      });
}

std::optional<std::vector<std::size_t>> Finiteness::determinants(RelationId relation,
                                                                 std::size_t column) {
  const std::size_t arity = program_->relations()[relation].arity;
  std::vector<Function> meanings(arity, Function::always);
  meanings[column] = Function::never;
  const auto follows = [&] {
    return logic_.composed(finite_[relation], meanings) == Function::never;
  };
  if (!follows()) {
    return std::nullopt;
  }
  std::vector<std::size_t> needed;
  for (std::size_t other = arity; other-- > 0;) {
    meanings[other] = other == column ? Function::never : logic_.variable(other);
    if (!follows()) {
      meanings[other] = Function::always;
      needed.insert(needed.begin(), other);
    }
  }
  return needed;
}

}  // namespace rtcheck::engine
