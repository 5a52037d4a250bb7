#include "engine/datalog/program_builder.hpp"

#include <algorithm>
#include <stdexcept>

#include "engine/datalog/strata.hpp"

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

/// The rule that edges of one kind share. Its constants are the owner, then the member or the
/// included set's owner, then absent.
Rule edge_rule(const Program& program, RelationId relation, RelationId included, Label label) {
  Draft draft;
  const Term owner = draft.constant(Value::unbound());
  const Term other = draft.constant(Value::unbound());
  const Term member = included == none<RelationId> ? other : draft.variable("member");
  Rule& rule = draft.rule;
  rule.relation = relation;
  rule.head = {owner, member};
  rule.head.resize(program.relations()[relation].arity, draft.constant(Value::absent()));
  if (included != none<RelationId>) {
    rule.body.push_back({.terms = {other, member}, .relation = included, .label = label});
    rule.body[0].terms.resize(program.relations()[included].arity);
  }
  return std::move(rule);
}

}  // namespace

ProgramBuilder::ProgramBuilder(Program base)
    : program_(std::move(base)), extension_(std::make_shared<Program::Layer>()) {
  program_.schema_.detach();
}

RelationId ProgramBuilder::add_relation(Relation relation) {
  Program::Schema& schema = *program_.schema_;
  schema.rules_of.add({});
  const RelationId id = schema.relations.add(std::move(relation));
  schema.edge_kinds.add(
      {.fact = schema.relations[id].is_graph
                   ? shared_rule(edge_rule(program_, id, none<RelationId>, none<Label>))
                   : nullptr});
  return id;
}

ParameterId ProgramBuilder::add_parameter(Parameter parameter) {
  return program_.schema_->parameters.add(std::move(parameter));
}

const Rule* ProgramBuilder::shared_rule(const Rule& rule) {
  const std::size_t hash = hash_of(rule);
  for (auto [entry, end] = rules_by_hash_.equal_range(hash); entry != end; ++entry) {
    if (*entry->second == rule) {
      return entry->second;
    }
  }
  const auto fits = [&](RelationId relation, const std::vector<Term>& terms) {
    return terms.size() == program_.relations()[relation].arity;
  };
  if (!fits(rule.relation, rule.head) ||
      !std::ranges::all_of(rule.body, [&](const Literal& literal) {
        return !literal.reads_relation() || fits(literal.relation, literal.terms);
      })) {
    throw std::logic_error("an atom does not have its relation's number of columns");
  }
  const Rule* added = layer().rules.emplace_back(std::make_unique<const Rule>(rule)).get();
  rules_by_hash_.emplace(hash, added);
  program_.schema_->rules_of[rule.relation].push_back(added);
  return added;
}

void ProgramBuilder::add_clause(const Draft& draft, Origin origin) {
  std::size_t terms = draft.rule.head.size();
  for (const Literal& literal : draft.rule.body) {
    terms += literal.terms.size();
  }
  size_ += 1 + draft.rule.body.size() + draft.rule.variables.size() + (terms / 16);
  if (size_ > max_size_) {
    throw std::length_error("the rules are too large");
  }
  layer().clauses.add(shared_rule(draft.rule), draft.constants, origin);
}

void ProgramBuilder::set_edges(LargeVector<Edge> edges, Label label) {
  edges_ = std::move(edges);
  for (const Edge& edge : edges_) {
    if (edge.part.is_set() && program_.inclusion_rule(edge) == nullptr) {
      program_.fixed_->inclusion_rules[Program::relations_of(edge)] =
          shared_rule(edge_rule(program_, edge.set.relation, edge.part.relation, label));
    }
  }
}

void ProgramBuilder::classify_edges() {
  Program::Schema& schema = *program_.schema_;
  IdVector<RelationId, std::vector<RelationId>> includers(schema.relations.size());
  std::vector<RelationId> leading_to_clauses;
  for (const auto& [relations, rule] : program_.fixed_->inclusion_rules) {
    const RelationId included = rule->body[0].relation;
    schema.edge_kinds[rule->relation].includes = true;
    includers[included].push_back(rule->relation);
    if (program_.has_clauses(included)) {
      leading_to_clauses.push_back(included);
    }
  }
  while (!leading_to_clauses.empty()) {
    const RelationId included = leading_to_clauses.back();
    leading_to_clauses.pop_back();
    for (const RelationId relation : std::exchange(includers[included], {})) {
      schema.edge_kinds[relation].may_include_rules = true;
      leading_to_clauses.push_back(relation);
    }
  }
}

Program ProgramBuilder::build() && {
  Program::Schema& schema = *program_.schema_;
  layer().clauses.build(schema.relations.size());
  schema.layers.push_back(&layer().clauses);
  schema.strata = stratify(program_);
  classify_edges();
  if (extension_) {
    schema.extensions.push_back(extension_);
    program_.edges_.widen(schema.relations.size());
    // Limits the marking: a million documents may be shared with one group that an extension adds
    // to.
    const std::size_t max_rule_includers =
        program_.added_rule_includers_.size() + (256 * owners_.size());
    for (const Vertex set : owners_) {
      program_.note_rule_includers_above(set, max_rule_includers);
    }
    return std::move(program_);
  }
  program_.edges_ = EdgeGraph(edges_, schema.relations.size());
  for (const Edge& edge : edges_) {
    program_.note_rule_includers(edge);
  }
  program_.fixed_->rule_includers = std::exchange(program_.added_rule_includers_, {});
  return std::move(program_);
}

}  // namespace rtcheck::engine
