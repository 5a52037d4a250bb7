#include "authz/library/decide/proof_builder.hpp"

#include <algorithm>

namespace rtcheck::authz {

using engine::LogId;
using engine::none;
using engine::StepLog;

// Walking the log backwards reaches each step only after all the steps that need it. Until the end,
// the proof's premises hold ids in the log.
[[gnu::flatten]] const Proof& ProofBuilder::build(engine::DerivationRef derivation) {
  log_ = derivation.log;
  proof_.steps.clear();
  proof_.attributes.clear();
  proof_.variables.clear();
  proof_.premises.clear();
  proof_.absences.clear();
  const std::size_t count = engine::index_of(derivation.goal) + 1;
  ids_.clear();
  std::fill_n(ids_.extend(count), count, none<ProofStepId>);
  if (const Entry& goal = (*log_)[derivation.goal]; roles_->of(goal.relation) != nullptr) {
    ids_[stated(derivation.goal)] = ProofStepId{};
  } else {
    absorb(goal, {});
  }
  for (std::size_t i = count; i-- > 0;) {
    if (const auto id = static_cast<LogId>(i); ids_[id] != none<ProofStepId>) {
      ids_[id] = proof_.steps.next_id();
      add_step((*log_)[id]);
    }
  }
  for (ProofStepId& premise : proof_.premises[proof_.premises.since(0)]) {
    premise = ids_[static_cast<LogId>(premise)];
  }
  return proof_;
}

/// Skips the clauses by which a role's relation includes a wider one, to reach a statement's step.
LogId ProofBuilder::stated(LogId id) const {
  while ((*log_)[id].origin == none<engine::Origin>) {
    id = StepLog::as_id(log_->premises((*log_)[id])[0]);
  }
  return id;
}

void ProofBuilder::need(LogId premise) {
  premise = stated(premise);
  ids_[premise] = ProofStepId{};
  proof_.premises.push(static_cast<ProofStepId>(premise));
}

void ProofBuilder::add_step(const Entry& entry) {
  const auto id = static_cast<policy::StatementId>(entry.origin);
  // The checker will read this statement next.
  statements_->prefetch(id);
  ProofStep& step = *proof_.steps.extend(1);
  step.statement = id;
  step.owner = log_->head(entry, 0);
  step.role = roles_->of(entry.relation)->name;
  step.member = log_->head(entry, 1);
  step.attributes = step.variables = step.absences = step.strides = {};
  step.count = engine::Value::small(1);
  const std::size_t premises = proof_.premises.size();
  if (entry.rule != nullptr && !statements_->is_plain(id)) {
    complete(entry, step);
  } else if (entry.premise_count > 0) {
    need(StepLog::as_id(log_->premises(entry)[0]));
  }
  step.premises = proof_.premises.since(premises);
}

/// Adds what only a statement that is not plain has.
void ProofBuilder::complete(const Entry& entry, ProofStep& step) {
  const policy::Statement& statement = statements_->general(step.statement);
  const engine::Values repetition = log_->repetition(entry);
  const auto add_variables = [&](engine::Value value) {
    const std::size_t begin = proof_.variables.size();
    for (std::size_t i = 0; i < statement.variables.size(); ++i) {
      proof_.variables.push(value);
    }
    return proof_.variables.since(begin);
  };

  const std::size_t attributes = proof_.attributes.size();
  for (const policy::Attribute& attribute : statement.attributes) {
    const std::size_t column = roles_->of(entry.relation)->column_of(attribute.name);
    const engine::Term term = entry.rule->head[column];
    proof_.attributes.push({.name = attribute.name,
                            .value = log_->head(entry, column),
                            .stride = term.is_variable() && !repetition.empty()
                                          ? repetition[1 + term.index]
                                          : engine::Value::small(0)});
  }
  step.attributes = proof_.attributes.since(attributes);
  step.variables = add_variables(engine::Value::unbound());
  const std::size_t absences = proof_.absences.size();
  absorb(entry, step.variables);
  step.absences = proof_.absences.since(absences);
  if (!repetition.empty()) {
    step.count = repetition[0];
    step.strides = add_variables(engine::Value::small(0));
    copy_variables(*entry.rule, repetition.subspan(1), step.strides);
  }
}

/// Copies the values of the rule's variables that correspond to variables of its statement.
void ProofBuilder::copy_variables(const engine::Rule& rule, engine::Values from, engine::Slice to) {
  for (std::size_t i = 0; const engine::Variable& variable : rule.variables) {
    if (index_of(variable.label) < to.size) {
      proof_.variables[to][index_of(variable.label)] = from[i];
    }
    ++i;
  }
}

// The recursion is bounded: helpers nest no deeper than the statement's text does.
void ProofBuilder::absorb(const Entry& entry, engine::Slice variables) {
  if (variables.size > 0) {
    copy_variables(*entry.rule, log_->variables(entry), variables);
  }
  for (const engine::Literal& literal : entry.rule->body) {
    if (literal.negated && literal.reads_relation()) {
      proof_.absences.push(static_cast<policy::FormulaId>(literal.label));
    }
  }
  for (const engine::Value premise : log_->premises(entry)) {
    if (const Entry& used = (*log_)[StepLog::as_id(premise)];
        roles_->of(used.relation) == nullptr) {
      absorb(used, variables);
    } else {
      need(StepLog::as_id(premise));
    }
  }
}

}  // namespace rtcheck::authz
