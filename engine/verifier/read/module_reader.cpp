#include "engine/verifier/read/module_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <iterator>
#include <map>

#include <set>
#include "engine/text/encoding.hpp"
#include "engine/text/unicode.hpp"
#include "engine/verifier/read/automaton.hpp"
#include "engine/verifier/read/datalog.hpp"
#include "engine/verifier/read/goto_program.hpp"
#include "engine/verifier/read/literals.hpp"
#include "engine/verifier/read/parser.hpp"

namespace rtcheck::engine {
namespace {

using read::Condition;
using read::Expression;
using read::WrittenRule;

void for_each_leaf(const WrittenRule& rule, const auto& visit) {
  read::for_each_leaf(rule.head, visit);
  read::for_each_leaf(rule.body, visit);
}

bool is_symbol(const Expression& leaf) {
  return leaf.value.is_constant() && !leaf.value.is_integer();
}

/// The variables of a program that mentions only integers range over integers only.
Sorts domain_of(const read::WrittenProgram& program) {
  std::set<std::string_view> defined;
  for (const WrittenRule& rule : program.rules) {
    defined.insert(rule.head.name);
  }
  for (const Condition& state : program.declared) {
    defined.insert(state.name);
  }
  bool is_general = false;
  for (const WrittenRule& rule : program.rules) {
    for_each_leaf(rule, [&](const Expression& leaf) { is_general |= is_symbol(leaf); });
    is_general |= rule.input || std::ranges::any_of(rule.body, [&](const Condition& condition) {
                    return condition.threshold > 0 ||
                           (read::tests_sorts(condition.name) && !defined.contains(condition.name));
                  });
  }
  return is_general ? Sorts::column : Sorts::integer;
}

std::map<std::string, std::size_t> count_uses(const WrittenRule& rule) {
  std::map<std::string, std::size_t> uses;
  for_each_leaf(rule, [&](const Expression& leaf) { ++uses[leaf.name]; });
  return uses;
}

/// `not R(x, y)` with a `y` of its own holds as soon as one `y` is missing, which is seldom meant.
void warn_of_lone_negated_variables(const WrittenRule& rule, Diagnostics& diagnostics) {
  if (std::ranges::none_of(rule.body, &Condition::negated)) {
    return;
  }
  const auto uses = count_uses(rule);
  for (const Condition& atom : rule.body | std::views::filter(&Condition::negated)) {
    read::for_each_leaf(atom, [&](const Expression& leaf) {
      if (!leaf.name.empty() && uses.at(leaf.name) == 1) {
        diagnostics.add(
            {.severity = Severity::warning,
             .span = leaf.span,
             .message = fmt::format("this holds if the atom is false for some `{}`", leaf.name),
             .hint = "to ask that it is false for all, write `_`"});
      }
    });
  }
}

void check_query(const WrittenRule& query, const Unit& unit, Diagnostics& diagnostics) {
  warn_of_lone_negated_variables(query, diagnostics);
  const auto uses = count_uses({.body = query.body});
  read::for_each_leaf(query.head, [&](const Expression& leaf) {
    if (!leaf.value.is_constant() && (leaf.name.empty() || !uses.contains(leaf.name))) {
      diagnostics.error(leaf.span, "a query does not have this variable",
                        "measure only variables that every query has");
    }
  });
  for_each_leaf(query, [&](const Expression& leaf) {
    if (unit.domain == Sorts::integer && is_symbol(leaf)) {
      diagnostics.error(leaf.span, "the program speaks only of integers",
                        "a name without quotes is a variable");
    }
  });
}

}  // namespace

std::optional<Notation> notation_of(std::string_view file_name) {
  const std::string name = ascii_lower(std::string(file_name));
  if (name.ends_with(".aut")) {
    return Notation::automaton;
  }
  if (name.ends_with(".goto")) {
    return Notation::goto_program;
  }
  return name.ends_with(".dl") ? std::optional(Notation::datalog) : std::nullopt;
}

Unit ModuleReader::add_file(File file, Notation notation) {
  const read::Reader& reader = lowering_.reader();
  const auto id = add_text(std::move(file), module_.sources, reader.diagnostics);
  if (!id) {
    return {};
  }
  read::WrittenProgram program;
  switch (notation) {
    case Notation::datalog: program = read_datalog(*id, reader); break;
    case Notation::automaton: program = read_automaton(*id, reader); break;
    case Notation::goto_program: program = read_goto_program(*id, reader); break;
  }
  if (program.rules.empty() && !has_errors()) {
    reader.diagnostics.error({.file = *id}, "the program is empty",
                             "check that the file was written whole");
  }
  // A rule that could not be read may be what defines a relation, so no use is blamed.
  if (has_errors()) {
    return {};
  }
  Unit unit{
      .file = *id, .domain = domain_of(program), .has_counters = notation != Notation::datalog};
  for (const Condition& state : program.declared) {
    lowering_.declare(unit, state);
  }
  for (const WrittenRule& rule : program.rules) {
    lowering_.declare(unit, rule.head, rule.input);
  }
  for (const WrittenRule& rule : program.rules) {
    warn_of_lone_negated_variables(rule, reader.diagnostics);
    for_each_leaf(rule, [&](const Expression& leaf) {
      if (leaf.value.sort() == Sorts::list) {
        reader.diagnostics.error(leaf.span, "only a query can give a list",
                                 "make its items the facts of a relation");
      }
    });
    lowering_.add_rule(unit, unit.ids.at(rule.head.name), rule);
  }
  return unit;
}

QueryRelations ModuleReader::add_queries(const Unit& unit, std::span<const std::string> queries,
                                         const std::optional<std::string>& measure) {
  if (has_errors()) {
    return {};
  }
  const read::Reader& reader = lowering_.reader();
  const auto read_text = [&](std::string_view name, const std::string& text, read::Items items,
                             const std::function<void(read::Node)>& visit) {
    if (const auto file =
            add_text({std::string(name), text}, module_.sources, reader.diagnostics)) {
      parse(module_.sources, *file, items, reader.diagnostics, visit);
    }
  };
  Condition head{.name = "Query"};
  while (unit.ids.contains(head.name)) {
    head.name += '_';
  }
  if (measure) {
    read_text("<range>", *measure, read::Items::one_value, [&](read::Node value) {
      // As a sum, it has a value only where that is an integer.
      head.arguments.push_back({.form = Expression::Form::sum,
                                .span = value.span(),
                                .operands = {read_expression(value, reader)}});
    });
  }
  std::vector<WrittenRule> rules;
  for (const std::string& query : queries) {
    read_text(query_file, query, read::Items::one_query, [&](read::Node body) {
      rules.push_back({.span = body.span(), .head = head, .body = read_conditions(body, reader)});
    });
  }
  const RelationId goal = lowering_.add_hidden(unit, head);
  for (const WrittenRule& rule : rules) {
    check_query(rule, unit, reader.diagnostics);
    lowering_.add_rule(unit, goal, rule);
  }
  return {.goal = goal, .subject = has_errors() ? std::nullopt : add_subject(unit, rules)};
}

std::optional<Subject> ModuleReader::add_subject(const Unit& unit,
                                                 std::span<const WrittenRule> queries) {
  std::optional<Subject> subject;
  for (const WrittenRule& query : queries) {
    const auto atom = std::ranges::find_if(query.body, [&](const Condition& condition) {
      return !condition.negated && unit.ids.contains(condition.name);
    });
    if (atom == query.body.end() || (subject && subject->relation != unit.ids.at(atom->name))) {
      continue;
    }
    WrittenRule region{.span = query.span, .head = *atom};
    std::ranges::copy_if(
        query.body, std::back_inserter(region.body),
        [&](const Condition& condition) { return !unit.ids.contains(condition.name); });
    if (!subject) {
      subject = {.relation = unit.ids.at(atom->name), .region = lowering_.add_hidden(unit, *atom)};
      std::ranges::transform(atom->arguments, std::back_inserter(subject->variables),
                             &Expression::name);
    }
    lowering_.add_rule(unit, subject->region, region);
  }
  return subject;
}

}  // namespace rtcheck::engine
