#include "engine/verifier/read/lowering.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "engine/datalog/analysis/sort_classes.hpp"
#include "engine/datalog/builtin_atoms.hpp"
#include "engine/datalog/program_builder.hpp"
#include "engine/text/near_name.hpp"

namespace rtcheck::engine::read {
namespace {

bool has_wildcard(const auto& tree) {
  bool found = false;
  for_each_leaf(tree,
                [&](const Expression& leaf) { found |= leaf.form == Expression::Form::wildcard; });
  return found;
}

bool is_computed(const Expression& argument) {
  return !argument.operands.empty() && !has_wildcard(argument);
}

/// Names the columns that have no name yet after the head's variables.
void name_columns(Signature& signature, const Condition& head, bool looks_into_sums) {
  for (std::size_t i = 0; i < head.arguments.size(); ++i) {
    std::string name = head.arguments[i].name;
    for_each_leaf(head.arguments[i], [&](const Expression& leaf) {
      name = name.empty() && looks_into_sums ? leaf.name : name;
    });
    std::erase(name, '\'');
    if (signature.columns[i].empty() && std::ranges::count(signature.columns, name) == 0) {
      signature.columns[i] = std::move(name);
    }
  }
}

void name_other_columns(Signature& signature) {
  for (std::size_t i = 0; i < signature.columns.size(); ++i) {
    for (std::string name = fmt::format("x{}", i + 1); signature.columns[i].empty(); name += '_') {
      signature.columns[i] = std::ranges::count(signature.columns, name) == 0 ? name : "";
    }
  }
}

/// Lists are never compared, neither by `=` nor by standing twice in one atom.
bool compares_lists(const Rule& rule) {
  const auto is_list = [&](Term term) {
    return term.is_variable() && rule.variables[term.index].sorts == Sorts::list;
  };
  const auto repeats_list = [&](const std::vector<Term>& terms) {
    return std::ranges::any_of(
        terms, [&](Term term) { return is_list(term) && std::ranges::count(terms, term) > 1; });
  };
  return repeats_list(rule.head) || std::ranges::any_of(rule.body, [&](const Literal& literal) {
           const auto others =
               std::span(literal.terms).subspan(literal.kind == Literal::Kind::contains ? 1 : 0);
           return literal.reads_relation() ? repeats_list(literal.terms)
                                           : std::ranges::any_of(others, is_list);
         });
}

}  // namespace

bool tests_sorts(std::string_view name) {
  const BuiltinAtom* builtin = find_builtin(name);
  return builtin != nullptr && !builtin->is_arithmetic();
}

RelationId Lowering::add_hidden(const Unit& unit, const Condition& head) {
  module_.signatures.add(
      {.columns = std::vector<std::string>(head.arguments.size()), .domain = unit.domain});
  return relations_.add({.name = head.name,
                         .arity = head.arguments.size(),
                         .inputs = std::min<std::size_t>(1, head.arguments.size())});
}

RelationId Lowering::declare(Unit& unit, const Condition& head, std::optional<Dependency> input) {
  const auto [entry, is_new] = unit.ids.try_emplace(head.name);
  if (is_new) {
    unit.relations.push_back(entry->second = add_hidden(unit, head));
    relations_[entry->second].input = std::move(input);
  } else if (input || relations_[entry->second].input) {
    reader_.diagnostics.error(head.span,
                              fmt::format("`{}` is an input, and defined too", head.name),
                              "declare an input once, and give it no rules");
  }
  if (has_arity(head, relations_[entry->second].arity)) {
    name_columns(module_.signatures[entry->second], head, false);
  }
  return entry->second;
}

bool Lowering::has_arity(const Condition& atom, std::size_t arity) const {
  if (atom.arguments.size() != arity) {
    reader_.diagnostics.error(atom.span,
                              fmt::format("`{}` has {} column{}, not {}", atom.name, arity,
                                          arity == 1 ? "" : "s", atom.arguments.size()),
                              "give a value for each column; `_` stands for any");
  }
  return atom.arguments.size() == arity;
}

void Lowering::add_rule(const Unit& unit, RelationId relation, const WrittenRule& rule) {
  Draft& draft = clauses_.emplace_back(Draft{}, rule.span).first;
  Scope scope{
      .unit = unit, .span = rule.span, .draft = draft, .arithmetic{draft, unit.domain, reader_}};
  draft.rule.relation = relation;
  if (rule.head.arguments.size() == relations_[relation].arity) {
    name_columns(module_.signatures[relation], rule.head, true);
  }
  for (const Expression& argument : rule.head.arguments) {
    draft.rule.head.push_back(scope.arithmetic.term(argument));
  }
  if (rule.input) {
    draft.rule.body.push_back({.kind = Literal::Kind::unknowable});
  }
  for (const Condition& condition : rule.body) {
    add_condition(scope, condition, rule.body.size() == 1 && draft.rule.body.empty());
  }
}

void Lowering::add_condition(Scope& scope, const Condition& condition, bool stands_alone) {
  if (condition.name.empty()) {
    scope.arithmetic.compare(condition.arguments[0], condition.comparison, condition.arguments[1]);
    return;
  }
  const auto defined = scope.unit.ids.find(condition.name);
  const BuiltinAtom* builtin =
      defined == scope.unit.ids.end() ? find_builtin(condition.name) : nullptr;
  if (defined == scope.unit.ids.end() && (builtin == nullptr || condition.threshold > 0)) {
    report_unknown(scope.unit, condition);
    return;
  }
  if (!has_arity(condition,
                 builtin != nullptr ? builtin->arity : relations_[defined->second].arity)) {
    return;
  }
  const bool hides_values =
      has_wildcard(condition) || (builtin != nullptr && builtin->is_arithmetic());
  if ((condition.negated && hides_values) ||
      (condition.threshold > 0 &&
       (!stands_alone || std::ranges::any_of(condition.arguments, is_computed)))) {
    add_through_helper(scope, condition);
    return;
  }
  Literal literal{.negated = condition.negated, .threshold = condition.threshold};
  for (const Expression& argument : condition.arguments) {
    const bool is_counted = condition.threshold > 0 && literal.terms.empty();
    literal.terms.push_back(is_counted ? Term{} : scope.arithmetic.term(argument));
  }
  if (builtin != nullptr) {
    literal.kind = builtin->kind;
    literal.sorts = builtin->sorts;
    add_builtin(scope, condition, std::move(literal));
    return;
  }
  if (condition.threshold > 0 && !scope.draft.rule.body.empty()) {
    reader_.diagnostics.error(condition.span, "a counted atom has only one `_`",
                              "give this one a name");
  }
  literal.kind = condition.threshold > 0 ? Literal::Kind::threshold : Literal::Kind::atom;
  literal.relation = defined->second;
  scope.draft.rule.body.push_back(std::move(literal));
}

void Lowering::add_builtin(Scope& scope, const Condition& atom, Literal literal) {
  if (literal.kind == Literal::Kind::atom) {
    literal.relation = absolute_difference(scope.unit, atom.span);
  } else if (literal.kind == Literal::Kind::has_sort && std::exchange(literal.negated, false)) {
    literal.sorts = without(Sorts::column, literal.sorts);
  } else if (literal.kind == Literal::Kind::like && !atom.arguments[1].value.is_string()) {
    reader_.diagnostics.error(atom.arguments[1].span, "a pattern is a string in double quotes",
                              R"(write `Like(x, "user:*")`)");
  }
  has_lists_ |= literal.kind == Literal::Kind::contains;
  scope.draft.rule.body.push_back(std::move(literal));
}

/// Moves an atom into a helper relation, since the engine needs a threshold to be alone in its
/// rule, and a negation to have a value for every column.
void Lowering::add_through_helper(Scope& scope, const Condition& atom) {
  const std::string& owner = relations_[scope.draft.rule.relation].name;
  WrittenRule rule{.span = scope.span,
                   .head = {.span = atom.span, .name = fmt::format("{}_{}", owner, atom.name)},
                   .body = {atom}};
  rule.body.front().negated = false;
  Literal literal{.negated = atom.negated};
  // Whatever has no wildcard is computed outside, where it must have a value.
  const auto pass_in = [&](Expression& part) {
    literal.terms.push_back(scope.arithmetic.term(part));
    part = rule.head.arguments.emplace_back(
        Expression::variable(fmt::format("x{}", literal.terms.size()), part.span));
  };
  for (Expression& argument : rule.body.front().arguments) {
    if (has_wildcard(argument)) {
      for_each_leaf(argument, [&](Expression& leaf) {
        if (leaf.form == Expression::Form::variable) {
          pass_in(leaf);
        }
      });
    } else if (argument.form != Expression::Form::constant) {
      pass_in(argument);
    }
  }
  literal.relation = add_hidden(scope.unit, rule.head);
  add_rule(scope.unit, literal.relation, rule);
  scope.draft.rule.body.push_back(std::move(literal));
}

RelationId Lowering::absolute_difference(const Unit& unit, Span span) {
  const auto [entry, is_new] = absolute_differences_.try_emplace(unit.file);
  if (!is_new) {
    return entry->second;
  }
  const auto named = [&](const char* name) { return Expression::variable(name, span); };
  const Condition head{
      .span = span, .name = "AD", .arguments = {named("x"), named("y"), named("z")}};
  entry->second = add_hidden(unit, head);
  for (const auto& [larger, smaller] : {std::pair("x", "y"), std::pair("y", "x")}) {
    const Expression sum{.form = Expression::Form::sum, .operands = {named(smaller), named("z")}};
    add_rule(unit, entry->second,
             {.span = span,
              .head = head,
              .body = {{.arguments = {named(larger), sum}},
                       {.arguments = {named("z"), {.value = Value::small(0)}},
                        .comparison = Comparison::at_least}}});
  }
  return entry->second;
}

void Lowering::report_unknown(const Unit& unit, const Condition& atom) const {
  NearName near(atom.name);
  if (NearName::is_worth_searching(reader_.diagnostics.error_count())) {
    for (const auto& [name, id] : unit.ids) {
      near.consider(name);
    }
  }
  reader_.diagnostics.error(
      atom.span, fmt::format("the program does not define `{}`", atom.name),
      near.hint_or(
          "give it a rule, which may be `:- 0 = 1` if it is empty, or declare it an `input`"));
}

void Lowering::type_lists() {
  SortClasses classes(relations_);
  std::vector<SortClasses::Scope> scopes;
  scopes.reserve(clauses_.size());
  for (const auto& [draft, span] : clauses_) {
    scopes.push_back(classes.add(draft.clause()));
  }
  for (std::size_t i = 0; i < clauses_.size(); ++i) {
    Rule& rule = clauses_[i].first.rule;
    bool mixes = false;
    for (std::size_t variable = 0; variable < rule.variables.size(); ++variable) {
      if (const Sorts seen = classes.of(scopes[i], variable); (seen & Sorts::list) == Sorts::list) {
        rule.variables[variable].sorts = Sorts::list;
        mixes |= seen != Sorts::list;
      }
    }
    if (mixes || compares_lists(rule)) {
      reader_.diagnostics.error(clauses_[i].second, "a list is used as another value here",
                                "a list is only passed on, and searched by `Contains(list, x)`");
      return;
    }
  }
}

void Lowering::finish() && {
  has_lists_ |= std::ranges::any_of(clauses_, [](const auto& clause) {
    return std::ranges::count(clause.first.constants, Sorts::list, &Value::sort) > 0;
  });
  if (has_lists_ && reader_.diagnostics.error_count() == 0) {
    type_lists();
  }
  if (reader_.diagnostics.error_count() > 0) {
    return;
  }
  std::ranges::for_each(module_.signatures, name_other_columns);
  ProgramBuilder builder;
  for (Relation& relation : relations_) {
    builder.add_relation(std::move(relation));
  }
  for (; !clauses_.empty(); clauses_.pop_front()) {
    const auto& [draft, span] = clauses_.front();
    const auto place = [](Span at) { return std::tuple(at.file, at.begin, at.end); };
    if (module_.origins.empty() || place(*std::prev(module_.origins.end())) != place(span)) {
      module_.origins.add(span);
    }
    builder.add_clause(draft, id_at<Origin>(module_.origins.size() - 1));
  }
  module_.program = std::move(builder).build();
}

}  // namespace rtcheck::engine::read
