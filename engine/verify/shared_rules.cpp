#include "engine/verify/shared_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "engine/program/notation.hpp"
#include "engine/program/strata.hpp"

namespace rtcheck::engine {
namespace {

struct Outline {
  std::set<std::string> clauses{};
  /// Two helper relations can have one name.
  bool is_ambiguous = false;
};

std::string key_of(const Clause& clause, const Module& module) {
  const auto& relations = module.program.relations();
  std::string key = relations[clause.rule->relation].name;
  const auto out = std::back_inserter(key);
  const auto add_terms = [&](const std::vector<Term>& terms) {
    for (const Term term : terms) {
      if (term.kind == Term::Kind::constant) {
        fmt::format_to(out, " {}", constant_text(clause.constant(term), module.pool));
      } else {
        fmt::format_to(
            out, " ?{}:{}", term.index,
            term.is_variable() ? static_cast<int>(clause.rule->variables[term.index].sorts) : 0);
      }
    }
  };
  add_terms(clause.rule->head);
  for (const Literal& literal : clause.rule->body) {
    fmt::format_to(out, "\n{} {} {} {} {} {}", static_cast<int>(literal.kind), literal.negated,
                   symbol_of(literal.comparison), static_cast<int>(literal.sorts),
                   literal.threshold,
                   literal.reads_relation() ? relations[literal.relation].name : "");
    add_terms(literal.terms);
    for (const Integer& coefficient : literal.coefficients) {
      fmt::format_to(out, " *{}", coefficient.to_string());
    }
  }
  return key;
}

Outline outline_of(const Module& module, RelationId root) {
  Outline outline;
  std::set<std::string_view> names;
  for (const std::vector<RelationId>& stratum : strata_below(module.program, {&root, 1})) {
    for (const RelationId relation : stratum) {
      outline.is_ambiguous |= !names.insert(module.program.relations()[relation].name).second;
      for (const Clause clause : module.program.clauses_of(relation)) {
        outline.clauses.insert(key_of(clause, module));
      }
    }
  }
  return outline;
}

}  // namespace

bool has_all_rules_of(const Module& module, RelationId wide, RelationId narrow) {
  const Outline more = outline_of(module, wide);
  const Outline fewer = outline_of(module, narrow);
  return !more.is_ambiguous && !fewer.is_ambiguous &&
         (negates(module.program, narrow) ? more.clauses == fewer.clauses
                                          : std::ranges::includes(more.clauses, fewer.clauses));
}

}  // namespace rtcheck::engine
