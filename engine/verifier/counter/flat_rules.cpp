#include "engine/verifier/counter/flat_rules.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <ranges>
#include "engine/datalog/analysis/linear_body.hpp"
#include "engine/datalog/analysis/sort_classes.hpp"
#include "engine/datalog/strata.hpp"
#include "engine/verifier/counter/flat_draft.hpp"

namespace rtcheck::engine::counter {
namespace {

/// Beyond these limits, whole relations are better joined than unfolded.
constexpr std::size_t max_rules = 20'000;
constexpr std::size_t max_dimensions = 256;

bool holds_symbols(Sorts seen) { return without(seen, Sorts::integer) != Sorts::nothing; }

class Flattener {
 public:
  Flattener(const Program& program, Context& context)
      : program_(program),
        context_(context),
        classes_(program.relations()),
        is_state_(program.relations().size()) {}

  std::optional<FlatProgram> run(std::span<const RelationId> roots, const Goal* goal) && {
    classify(roots);
    if (goal != nullptr) {
      add_goal(*goal);
    }
    std::ranges::for_each(roots, [&](RelationId root) { need(root); });
    for (std::size_t next = 0; fits_ && next < flat_.relations.size(); ++next) {
      for (const Clause clause : program_.clauses_of(flat_.relations[next])) {
        add_clause(clause);
      }
    }
    flat_.unfolded.assign(unfolded_.begin(), unfolded_.end());
    return fits_ ? std::optional(std::move(flat_)) : std::nullopt;
  }

 private:
  /// A state is a relation that rests on a recursion, and so cannot be unfolded.
  void classify(std::span<const RelationId> roots) {
    for (const std::vector<RelationId>& stratum : strata_below(program_, roots)) {
      for (const RelationId relation : stratum) {
        is_state_[relation] = stratum.size() > 1;
        for (const Clause clause : program_.clauses_of(relation)) {
          context_.budget.spend(2 + clause.rule->body.size());
          scopes_[{clause.rule, clause.constants}] = classes_.add(clause);
          is_state_[relation] = is_state_[relation] ||
                                std::ranges::any_of(clause.rule->body, [&](const Literal& literal) {
                                  return literal.relation == relation || reads_state(literal);
                                });
        }
      }
    }
  }

  [[nodiscard]] bool reads_state(const Literal& literal) const {
    return literal.reads_relation() && is_state_[literal.relation];
  }

  void need(RelationId relation) {
    if (needed_.insert(relation).second) {
      flat_.relations.push_back(relation);
    }
  }

  std::size_t add_constant(FlatDraft& draft, Value value) {
    if (value.is_integer()) {
      return draft.add({.constant = context_.pool.number(value), .is_numbered = true});
    }
    const auto [entry, is_new] =
        codes_.try_emplace(value, static_cast<std::int64_t>(codes_.size()));
    if (is_new) {
      flat_.symbols.push_back(value);
    }
    return draft.add({.constant = entry->second, .is_symbol = true, .is_numbered = true});
  }

  void add_goal(const Goal& goal) {
    FlatDraft draft;
    draft.rule.source = goal.relation;
    for (std::size_t column = 0; const Value value : goal.pattern) {
      const Sorts seen = classes_.of(goal.relation, column++);
      fits_ &= holds_symbols(seen) == (value.is_constant() && !value.is_integer());
      draft.rule.read.push_back(value.is_constant() ? add_constant(draft, value)
                                                    : draft.add({.is_numbered = true}));
      if (!value.is_constant()) {
        draft.rule.head.push_back(draft.rule.read.back());
      }
    }
    unfold(std::move(draft));
  }

  void add_clause(const Clause& clause) {
    const std::vector<Literal>& body = clause.rule->body;
    const auto is_state = [&](const Literal& literal) { return reads_state(literal); };
    auto source = std::ranges::find_if(body, is_state);
    source = source != body.end() ? source : std::ranges::find_if(body, &Literal::reads_relation);
    fits_ &= std::ranges::count_if(body, is_state) <= 1;
    FlatDraft draft;
    draft.rule.target = clause.rule->relation;
    for (std::size_t column = 0; column < clause.rule->head.size(); ++column) {
      draft.rule.head.push_back(draft.add({}));
    }
    if (source != body.end()) {
      need(draft.rule.source = source->relation);
    }
    const std::vector<std::size_t> head = draft.rule.head;
    if (fits_ && apply(draft, clause, head, source != body.end() ? &*source : nullptr)) {
      unfold(std::move(draft));
    }
  }

  /// Unfolds a clause into the draft, with `columns` as its head. False if it cannot derive them.
  bool apply(FlatDraft& draft, const Clause& clause, std::span<const std::size_t> columns,
             const Literal* source) {
    const Rule& rule = *clause.rule;
    context_.budget.spend(8 + draft.size());
    std::vector<std::size_t> variables;
    for (std::size_t i = 0; i < rule.variables.size(); ++i) {
      const Sorts seen = classes_.of(scopes_.at({clause.rule, clause.constants}), i);
      fits_ &= !is_mixed(seen) && (seen & Sorts::list) == Sorts::nothing;
      variables.push_back(draft.add({.is_symbol = holds_symbols(seen),
                                     .is_numbered = rule.variables[i].sorts == Sorts::integer}));
    }
    const auto dimensions_of = [&](const std::vector<Term>& terms) {
      std::vector<std::size_t> dimensions;
      for (const Term term : terms) {
        fits_ &= term.is_variable() || term.kind == Term::Kind::constant;
        dimensions.push_back(term.is_variable() ? variables[term.index]
                                                : add_constant(draft, fits_ ? clause.constant(term)
                                                                            : Value::small(0)));
      }
      return dimensions;
    };
    for (std::size_t column = 0; column < columns.size(); ++column) {
      fits_ &= !is_mixed(classes_.of(rule.relation, column));
    }
    bool holds =
        std::ranges::equal(columns, dimensions_of(rule.head),
                           [&](std::size_t a, std::size_t b) { return draft.merge(a, b); });
    for (const Literal& literal : rule.body) {
      std::vector<std::size_t> terms = dimensions_of(literal.terms);
      if (literal.kind != Literal::Kind::atom || literal.negated) {
        holds = holds && fits_ && add_builtin(draft, literal, clause, terms, variables);
      } else if (&literal != source) {
        draft.atoms.push_back({.relation = literal.relation, .columns = std::move(terms)});
      } else {
        std::ranges::for_each(terms, [&](std::size_t column) { draft.mark_numbered(column); });
        draft.rule.read = std::move(terms);
      }
    }
    draft.rule.parts.push_back({.clause = clause, .dimensions = std::move(variables)});
    fits_ &= draft.size() <= max_dimensions;
    return holds && fits_;
  }

  bool add_builtin(FlatDraft& draft, const Literal& literal, const Clause& clause,
                   std::span<const std::size_t> terms, std::span<const std::size_t> variables) {
    if (literal.kind == Literal::Kind::compare && !is_ordering(literal.comparison)) {
      const auto is_symbol = [&](Term term) {
        return !term.is_variable() && !clause.constant(term).is_integer();
      };
      const auto is_variable = [](Term term) { return term.is_variable(); };
      fits_ &= std::ranges::any_of(literal.terms, is_variable) ||
               is_symbol(literal.terms[0]) == is_symbol(literal.terms[1]);
      if (literal.comparison == Comparison::equal) {
        return draft.merge(terms[0], terms[1]);
      }
      draft.disequations.push_back(
          {.form = plus({{.dimension = terms[0]}}, {{.dimension = terms[1]}}, -1),
           .range = Interval::exactly(0)});
      return true;
    }
    std::ranges::for_each(terms, [&](std::size_t term) { draft.mark_numbered(term); });
    const std::optional<Literal> linear = as_linear(literal, clause, context_.pool);
    if (!linear) {
      fits_ &= literal.sorts == Sorts::integer && literal.terms[0].is_variable();
      return true;
    }
    LinearRow row = row_of(*linear, [&](Term term) { return variables[term.index]; });
    (linear->comparison == Comparison::not_equal ? draft.disequations : draft.rule.system.rows)
        .push_back(std::move(row));
    return true;
  }

  void unfold(FlatDraft first) {
    std::vector<FlatDraft> pending;
    pending.push_back(std::move(first));
    while (fits_ && !pending.empty()) {
      FlatDraft draft = std::move(pending.back());
      pending.pop_back();
      if (!draft.atoms.empty()) {
        unfold_atom(std::move(draft), pending);
      } else if (!draft.disequations.empty()) {
        split(std::move(draft), pending);
      } else if (auto rule = std::move(draft).finish(); rule && flat_.rules.size() < max_rules) {
        flat_.rules.add(std::move(*rule));
      } else {
        fits_ = false;
      }
    }
  }

  void unfold_atom(FlatDraft draft, std::vector<FlatDraft>& pending) {
    const FlatDraft::Atom atom = std::move(draft.atoms.back());
    draft.atoms.pop_back();
    unfolded_.insert(atom.relation);
    for (const Clause clause : program_.clauses_of(atom.relation)) {
      if (FlatDraft copy = draft; fits_ && apply(copy, clause, atom.columns, nullptr)) {
        pending.push_back(std::move(copy));
      }
    }
  }

  void split(FlatDraft draft, std::vector<FlatDraft>& pending) const {
    context_.budget.spend(16 + (2 * draft.size()));
    const LinearRow row = std::move(draft.disequations.back());
    draft.disequations.pop_back();
    const auto sides = Interval::beside(row.range.nearest_zero());
    for (const Interval& side : std::views::reverse(sides)) {
      pending.emplace_back(draft).rule.system.rows.push_back({.form = row.form, .range = side});
    }
  }

  const Program& program_;
  Context& context_;
  SortClasses classes_;
  std::map<std::pair<const Rule*, const Value*>, SortClasses::Scope> scopes_;
  IdVector<RelationId, bool> is_state_;
  std::set<RelationId> needed_;
  std::set<RelationId> unfolded_;
  std::map<Value, std::int64_t> codes_;
  FlatProgram flat_;
  bool fits_ = true;
};

}  // namespace

std::optional<FlatProgram> flatten(const Program& program, std::span<const RelationId> roots,
                                   const Goal* goal, Context& context) {
  return Flattener(program, context).run(roots, goal);
}

}  // namespace rtcheck::engine::counter
