#include "engine/program/program_builder.hpp"

#include <algorithm>
#include <stdexcept>

#include "engine/program/strata.hpp"

namespace rtcheck::engine {
namespace {

std::size_t hash_of(const Rule& rule) {
  std::size_t hash = index_of(rule.relation);
  const auto add = [&](auto... parts) {
    ((hash = mix_hash(hash, static_cast<std::size_t>(parts))), ...);
  };
  for (const Term term : rule.head) {
    add(term.kind, term.index);
  }
  for (const Literal& literal : rule.body) {
    add(literal.kind, literal.negated, literal.relation, literal.comparison, literal.label);
    for (const Term term : literal.terms) {
      add(term.kind, term.index);
    }
    for (const Integer& coefficient : literal.coefficients) {
      add(coefficient.to_int64().value_or(0));
    }
  }
  for (const Variable& variable : rule.variables) {
    add(std::hash<std::string>{}(variable.name));
  }
  return hash;
}

}  // namespace

RelationId ProgramBuilder::add_relation(Relation relation) {
  program_.rules_of_.add({});
  return program_.relations_.add(std::move(relation));
}

ParameterId ProgramBuilder::add_parameter(Parameter parameter) {
  return program_.parameters_.add(std::move(parameter));
}

const Rule* ProgramBuilder::shared_rule(const Rule& rule) {
  const std::size_t hash = hash_of(rule);
  for (auto [entry, end] = rules_by_hash_.equal_range(hash); entry != end; ++entry) {
    if (*entry->second == rule) {
      return entry->second;
    }
  }
  const auto fits = [&](RelationId relation, const std::vector<Term>& terms) {
    return terms.size() == program_.relations_[relation].arity;
  };
  if (!fits(rule.relation, rule.head) ||
      !std::ranges::all_of(rule.body, [&](const Literal& literal) {
        return !literal.reads_relation() || fits(literal.relation, literal.terms);
      })) {
    throw std::logic_error("an atom does not have its relation's number of columns");
  }
  const Rule* added = program_.rules_.emplace_back(std::make_unique<const Rule>(rule)).get();
  rules_by_hash_.emplace(hash, added);
  program_.rules_of_[rule.relation].push_back(added);
  return added;
}

void ProgramBuilder::add_clause(const Draft& draft, Origin origin) {
  program_.entries_.add({.rule = shared_rule(draft.rule),
                         .second = head_constant(draft.clause(), 1),
                         .constants = program_.constants_.add(draft.constants).begin,
                         .origin = origin});
}

Program ProgramBuilder::build() && {
  program_.build_index();
  program_.strata_ = stratify(program_);
  return std::move(program_);
}

}  // namespace rtcheck::engine
