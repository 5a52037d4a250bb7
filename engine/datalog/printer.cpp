#include "engine/datalog/printer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>

#include "engine/datalog/builtin_atoms.hpp"
#include "engine/datalog/notation.hpp"

namespace rtcheck::engine {
namespace {

Names names_for(Builtins builtins) {
  if (builtins == Builtins::as_operators) {
    return Names();
  }
  std::set<std::string> reserved{"not", "input", "begin", "end", "AtLeast"};
  for (const BuiltinAtom& atom : builtin_atoms) {
    reserved.emplace(atom.name);
  }
  return Names(std::move(reserved));
}

using ParameterSet = std::set<std::pair<std::string, ParameterId>>;  // By name.

/// The parameters that each relation reads, directly or through others.
IdVector<RelationId, ParameterSet> parameter_columns(const Program& program) {
  IdVector<RelationId, std::vector<RelationId>> readers(program.relations().size());
  std::vector<std::pair<RelationId, ParameterId>> pending;
  const auto note_parameters = [&](RelationId relation, const std::vector<Term>& terms) {
    for (const Term term : terms) {
      if (term.kind == Term::Kind::parameter) {
        pending.emplace_back(relation, id_at<ParameterId>(term.index));
      }
    }
  };
  for (const RelationId relation : program.relations().ids()) {
    for (const Rule* rule : program.rules_of(relation)) {
      note_parameters(relation, rule->head);
      for (const Literal& literal : rule->body) {
        note_parameters(relation, literal.terms);
        if (literal.reads_relation()) {
          readers[literal.relation].push_back(relation);
        }
      }
    }
  }
  IdVector<RelationId, ParameterSet> columns(program.relations().size());
  while (!pending.empty()) {
    const auto [relation, parameter] = pending.back();
    pending.pop_back();
    if (columns[relation].emplace(program.parameters()[parameter].name, parameter).second) {
      for (const RelationId reader : readers[relation]) {
        pending.emplace_back(reader, parameter);
      }
    }
  }
  return columns;
}

class Printer {
 public:
  Printer(const Program& program, const ValuePool& pool, Builtins builtins)
      : program_(program), pool_(pool), builtins_(builtins), columns_(parameter_columns(program)) {
    Names names = names_for(builtins);
    for (const Relation& relation : program.relations()) {
      relation_names_.add(names.add(relation.name));
    }
  }

  std::string clause_text(const Clause& clause) {
    name_terms(clause);
    const std::string head = atom_text(clause.rule->relation, clause.rule->head);
    if (const auto& input = program_.relations()[clause.rule->relation].input) {
      return fmt::format("input {}: {}.\n", head, dependency_text(*input, variable_names_));
    }
    std::vector<std::string> body;
    body.reserve(clause.rule->body.size());
    for (const Literal& literal : clause.rule->body) {
      body.push_back(text_of(literal));
    }
    return rule_text(head, body);
  }

  /// A rule that never holds, since a file must define every relation that it reads.
  [[nodiscard]] std::string empty_text(RelationId relation) const {
    return rule_text(atom_text(relation, std::vector<Term>(program_.relations()[relation].arity)),
                     {"0 = 1"});
  }

 private:
  void name_terms(const Clause& clause) {
    clause_ = clause;
    parameter_names_.clear();
    variable_names_.clear();
    if (clause.rule->variables.empty() && columns_[clause.rule->relation].empty()) {
      return;
    }
    Names names = names_for(builtins_);
    for (const auto& [name, id] : columns_[clause.rule->relation]) {
      parameter_names_[id] = names.add(name);
    }
    for (const Variable& variable : clause.rule->variables) {
      variable_names_.push_back(names.add(variable.name));
    }
  }

  [[nodiscard]] std::vector<std::string> texts_of(const std::vector<Term>& terms) const {
    std::vector<std::string> texts;
    for (const Term term : terms) {
      switch (term.kind) {
        case Term::Kind::variable: texts.push_back(variable_names_[term.index]); break;
        case Term::Kind::parameter:
          texts.push_back(parameter_names_.at(id_at<ParameterId>(term.index)));
          break;
        case Term::Kind::wildcard: texts.emplace_back("_"); break;
        case Term::Kind::constant: texts.push_back(constant_text(clause_.constant(term), pool_));
      }
    }
    return texts;
  }

  [[nodiscard]] std::string atom_text(RelationId relation, const std::vector<Term>& terms) const {
    std::vector<std::string> arguments = texts_of(terms);
    for (const auto& [name, id] : columns_[relation]) {
      arguments.push_back(parameter_names_.at(id));
    }
    return fmt::format("{}({})", relation_names_[relation], fmt::join(arguments, ", "));
  }

  [[nodiscard]] std::string text_of(const Literal& literal) const {
    const std::string sign = literal.negated ? "not " : "";
    const std::vector<std::string> texts = texts_of(literal.terms);
    const auto builtin = [&] {
      return fmt::format("{}{}({})", sign, builtin_name(literal.kind), fmt::join(texts, ", "));
    };
    const auto equation = [&](char operation) {
      return fmt::format("{} {} {} = {}", texts[0], operation, texts[1], texts[2]);
    };
    switch (literal.kind) {
      case Literal::Kind::atom: return sign + atom_text(literal.relation, literal.terms);
      case Literal::Kind::threshold:
        return fmt::format("AtLeast({}, {})", literal.threshold,
                           atom_text(literal.relation, literal.terms));
      case Literal::Kind::difference:
        return builtins_ == Builtins::as_atoms ? builtin() : equation('-');
      case Literal::Kind::product:
        return builtins_ == Builtins::as_atoms ? builtin() : equation('*');
      case Literal::Kind::compare:
        return fmt::format("{} {} {}", texts[0], symbol_of(literal.comparison), texts[1]);
      case Literal::Kind::like:
      case Literal::Kind::contains: return builtin();
      case Literal::Kind::has_sort:
        return fmt::format("{}", fmt::join(sort_tests(texts[0], literal.sorts), ", "));
      case Literal::Kind::linear:
        return fmt::format("{} {} {}", sum_text(texts, literal.coefficients),
                           symbol_of(literal.comparison), literal.coefficients.back().to_string());
      case Literal::Kind::unknowable: break;
    }
    return {};
  }

  const Program& program_;
  const ValuePool& pool_;
  Builtins builtins_;
  IdVector<RelationId, ParameterSet> columns_;
  IdVector<RelationId, std::string> relation_names_;
  Clause clause_;
  std::map<ParameterId, std::string> parameter_names_;
  std::vector<std::string> variable_names_;
};

}  // namespace

std::string print_program(const Program& program, const ValuePool& pool,
                          const std::function<std::string(Origin)>& describe, Builtins builtins) {
  std::vector<Clause> clauses;
  for (const RelationId relation : program.relations().ids()) {
    std::ranges::copy(program.clauses_of(relation), std::back_inserter(clauses));
  }
  std::ranges::stable_sort(clauses, {}, &Clause::origin);

  Printer printer(program, pool, builtins);
  std::string text;
  Origin current = none<Origin>;
  for (const Clause& clause : clauses) {
    if (std::exchange(current, clause.origin) != clause.origin) {
      text += fmt::format("{}// {}\n", text.empty() ? "" : "\n", describe(current));
    }
    text += printer.clause_text(clause);
  }
  for (bool is_first = true; const RelationId relation : program.relations().ids()) {
    if (!program.clauses_of(relation).next()) {
      text += std::exchange(is_first, false) ? "\n// Nothing leads to these.\n" : "";
      text += printer.empty_text(relation);
    }
  }
  return text;
}

}  // namespace rtcheck::engine
