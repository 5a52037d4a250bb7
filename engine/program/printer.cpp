#include "engine/program/printer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

namespace rtcheck::engine {
namespace {

/// Turns names into identifiers that are all different.
class Names {
 public:
  std::string add(std::string name) {
    std::ranges::replace_if(
        name, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; }, '_');
    if (name.empty() || name == "_" || std::isdigit(static_cast<unsigned char>(name[0])) != 0) {
      name.insert(0, "n");
    }
    std::string unique = name;
    while (!taken_.insert(unique).second) {
      unique = fmt::format("{}_{}", name, ++repeats_[name] + 1);
    }
    return unique;
  }

 private:
  std::set<std::string> taken_{"D",         "M",        "AD",     "not",      "input",
                               "begin",     "end",      "Like",   "Contains", "AtLeast",
                               "IsInteger", "IsString", "IsBool", "IsPresent"};
  std::map<std::string, std::size_t> repeats_;
};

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

const char* sort_test_name(Sorts sorts) {
  switch (sorts) {
    case Sorts::integer: return "IsInteger";
    case Sorts::string: return "IsString";
    case Sorts::boolean: return "IsBool";
    default: return "IsPresent";
  }
}

class Printer {
 public:
  Printer(const Program& program, const ValuePool& pool)
      : pool_(pool), columns_(parameter_columns(program)) {
    Names names;
    for (const Relation& relation : program.relations()) {
      relation_names_.add(names.add(relation.name));
    }
  }

  std::string clause_text(const Clause& clause) {
    constexpr std::size_t line_width = 100;
    name_terms(clause);
    const std::string head = atom_text(clause.rule->relation, clause.rule->head);
    std::vector<std::string> body;
    body.reserve(clause.rule->body.size());
    for (const Literal& literal : clause.rule->body) {
      body.push_back(text_of(literal));
    }
    if (body.empty()) {
      return head + ".\n";
    }
    const std::string line = fmt::format("{} :- {}.\n", head, fmt::join(body, ", "));
    return line.size() <= line_width
               ? line
               : fmt::format("{} :-\n    {}.\n", head, fmt::join(body, ",\n    "));
  }

 private:
  void name_terms(const Clause& clause) {
    clause_ = clause;
    parameter_names_.clear();
    variable_names_.clear();
    if (clause.rule->variables.empty() && columns_[clause.rule->relation].empty()) {
      return;
    }
    Names names;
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
        case Term::Kind::constant: {
          // A bare word would be a variable.
          const Value value = clause_.constant(term);
          texts.push_back((value.is_integer() || value.is_string() ? "" : "@") +
                          literal_text(value, pool_));
        }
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
    const auto builtin = [&](const char* name) {
      return fmt::format("{}{}({})", sign, name, fmt::join(texts, ", "));
    };
    switch (literal.kind) {
      case Literal::Kind::atom: return sign + atom_text(literal.relation, literal.terms);
      case Literal::Kind::threshold:
        return fmt::format("AtLeast({}, {})", literal.threshold,
                           atom_text(literal.relation, literal.terms));
      case Literal::Kind::difference: return builtin("D");
      case Literal::Kind::product: return builtin("M");
      case Literal::Kind::compare:
        return fmt::format("{} {} {}", texts[0], symbol_of(literal.comparison), texts[1]);
      case Literal::Kind::like: return builtin("Like");
      case Literal::Kind::contains: return builtin("Contains");
      case Literal::Kind::has_sort: return builtin(sort_test_name(literal.sorts));
    }
    return {};
  }

  const ValuePool& pool_;
  IdVector<RelationId, ParameterSet> columns_;
  IdVector<RelationId, std::string> relation_names_;
  Clause clause_;
  std::map<ParameterId, std::string> parameter_names_;
  std::vector<std::string> variable_names_;
};

}  // namespace

std::string print_program(const Program& program, const ValuePool& pool,
                          const std::function<std::string(Origin)>& describe) {
  std::vector<Clause> clauses;
  for (const RelationId relation : program.relations().ids()) {
    const auto [begin, end] = program.clauses_of(relation);
    for (std::size_t i = index_of(begin); i < index_of(end); ++i) {
      clauses.push_back(program.clause(id_at<ClauseId>(i)));
    }
  }
  std::ranges::stable_sort(clauses, {}, &Clause::origin);

  Printer printer(program, pool);
  std::string text;
  Origin current = none<Origin>;
  for (const Clause& clause : clauses) {
    if (std::exchange(current, clause.origin) != clause.origin) {
      text += fmt::format("{}// {}\n", text.empty() ? "" : "\n", describe(current));
    }
    text += printer.clause_text(clause);
  }
  return text;
}

}  // namespace rtcheck::engine
