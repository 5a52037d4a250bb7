#include "engine/verifier/compare/shared_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>

#include "engine/datalog/notation.hpp"
#include "engine/datalog/strata.hpp"

namespace rtcheck::engine {
namespace {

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

using Strata = std::vector<std::vector<RelationId>>;
/// The clause keys of each relation, by name; nothing for a name that two helper relations share.
using Outline = std::map<std::string_view, std::optional<std::set<std::string>>>;

Outline outline_of(const Module& module, const Strata& strata) {
  Outline outline;
  for (const RelationId relation : strata | std::views::join) {
    std::set<std::string> keys;
    for (const Clause clause : module.program.clauses_of(relation)) {
      keys.insert(key_of(clause, module));
    }
    if (const auto [entry, is_new] =
            outline.emplace(module.program.relations()[relation].name, std::move(keys));
        !is_new) {
      entry->second.reset();
    }
  }
  return outline;
}

enum class Match : std::uint8_t { unrelated, contained, same };

Match own_match(const std::optional<std::set<std::string>>& fewer,
                const std::optional<std::set<std::string>>& more) {
  if (!fewer || !more || !std::ranges::includes(*more, *fewer)) {
    return Match::unrelated;
  }
  return more->size() == fewer->size() ? Match::same : Match::contained;
}

}  // namespace

std::set<RelationId> contained_by_text(const Module& module, std::span<const RelationId> narrow,
                                       std::span<const RelationId> wide) {
  const Program& program = module.program;
  const Strata strata = strata_below(program, narrow);
  Outline fewer = outline_of(module, strata);
  Outline more = outline_of(module, strata_below(program, wide));
  std::map<Stratum, Match> matches;
  std::set<RelationId> contained;
  for (const std::vector<RelationId>& stratum : strata) {
    Match& match = matches[program.stratum(stratum.front())] = Match::same;
    std::vector<Stratum> negated;
    for (const RelationId relation : stratum) {
      const std::string_view name = program.relations()[relation].name;
      match = std::min(match, own_match(fewer[name], more[name]));
      for (const Rule* rule : program.rules_of(relation)) {
        for (const Literal& atom : rule->body | std::views::filter(&Literal::reads_relation)) {
          match = std::min(match, matches[program.stratum(atom.relation)]);
          negated.resize(negated.size() + (atom.negated ? 1 : 0), program.stratum(atom.relation));
        }
      }
    }
    if (std::ranges::any_of(negated, [&](Stratum read) { return matches[read] != Match::same; })) {
      match = Match::unrelated;
    }
    if (match != Match::unrelated) {
      contained.insert(stratum.begin(), stratum.end());
    }
  }
  return contained;
}

}  // namespace rtcheck::engine
