#include "authz/library/explain/denial.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "authz/library/explain/near_misses.hpp"
#include "authz/library/explain/wording.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::authz {
namespace {

using engine::Attempt;
using engine::Literal;
using engine::none;
using engine::TableId;
using engine::TracedCall;
using engine::Value;

constexpr std::size_t max_statements_of_a_role = 5;
constexpr std::size_t max_roles_shown = 30;
constexpr std::size_t deepest_role_shown = 8;

/// Whether the attempt failed on the owner's type, as in `doc:?d`. That test has no label, since it
/// comes from no formula.
bool is_for_other_owners(const Attempt& attempt) {
  return attempt.failed_literal != nullptr && attempt.failed_literal->kind == Literal::Kind::like &&
         attempt.failed_literal->label == none<engine::Label>;
}

class DenialWriter {
 public:
  DenialWriter(const engine::Trace& trace, const LoadedPolicy& loaded, const Question& question,
               Explain detail)
      : trace_(trace),
        loaded_(loaded),
        question_(question),
        pool_(*question.pool),
        roles_left_(detail == Explain::fully ? max_roles_shown : 1) {}

  std::string write() && {
    const bool was_searched = !trace_.empty() && !trace_[TableId{}].attempts.empty();
    const Attempt* goal = was_searched ? trace_[TableId{}].attempts.data() : nullptr;
    if (goal != nullptr && goal->callee != none<TableId> && trace_[goal->callee].answers == 0) {
      write_role(goal->callee, 0);
    } else {
      write_unmatched_request(goal);
    }
    for (const std::string& suggestion : near_misses(loaded_, question_)) {
      line(0, suggestion);
    }
    return std::move(text_);
  }

 private:
  void line(std::size_t depth, std::string_view content) {
    text_ += fmt::format("{:{}}{}\n", "", 2 * depth, content);
  }

  [[nodiscard]] std::string principal(Value value) const {
    return value.is_string() ? policy::principal_text(pool_.text(value)) : "?anyone";
  }

  [[nodiscard]] std::string statement_line(engine::Origin origin) const {
    return loaded_.checked.cite(static_cast<policy::StatementId>(origin));
  }

  [[nodiscard]] const policy::RoleRelation* role_of(TableId table) const {
    return table == none<TableId> ? nullptr : loaded_.compiled.roles->of(trace_[table].relation);
  }

  void write_unmatched_request(const Attempt* goal) {
    const policy::Step& step = question_.role->path.front();
    const std::string role =
        role_text(principal(question_.role->operands[1].value), pool_.text(step.role), {});
    line(0, fmt::format("{} is not in {}{}", principal(question_.member), role,
                        step.arguments.empty() ? "" : " with those attributes"));
    if (loaded_.compiled.roles->find(step.role) == nullptr) {
      line(1, fmt::format("no statement defines a role named {}",
                          policy::name_text(pool_.text(step.role))));
    } else if (const std::string found = goal != nullptr ? tested_attribute(*goal) : "";
               !found.empty()) {
      line(1, "the nearest membership has " + found);
    }
    if (goal != nullptr && role_of(goal->callee) != nullptr) {
      write_grounds(goal->callee, 1);
    }
  }

  void write_role(TableId table, std::size_t depth) {
    const TracedCall& call = trace_[table];
    const policy::RoleRelation& role = *role_of(table);
    std::vector<NamedValue> attributes;
    for (const Value name : role.attributes) {
      if (const Value value = call.arguments[role.column_of(name)]; value.is_constant()) {
        attributes.push_back(
            {.name = std::string(pool_.text(name)), .literal = literal_text(value, pool_)});
      }
    }
    const std::string name =
        role_text(principal(call.arguments[0]), pool_.text(role.name), attributes);
    line(depth, call.arguments[1].is_string()
                    ? fmt::format("{} is not in {}", principal(call.arguments[1]), name)
                    : fmt::format("no one is in {}", name));
    if (roles_left_ == 0 || depth > 2 * deepest_role_shown || !shown_.insert(table).second) {
      return;
    }
    --roles_left_;
    if (!write_attempts(call, depth + 1, true)) {
      write_other_statements(call, depth + 1);
    }
  }

  /// The clause that includes a wider relation is replaced by that relation's attempts.
  void gather_attempts(const TracedCall& call, std::vector<const Attempt*>& attempts) const {
    for (const Attempt& attempt : call.attempts) {
      if (attempt.clause.origin != none<engine::Origin>) {
        attempts.insert(attempts.end(), is_for_other_owners(attempt) ? 0 : 1, &attempt);
      } else if (attempt.callee != none<TableId>) {
        gather_attempts(trace_[attempt.callee], attempts);
      }
    }
  }

  /// Writes the attempts that got furthest, and returns whether there were any.
  bool write_attempts(const TracedCall& call, std::size_t depth, bool names_statements) {
    std::vector<const Attempt*> attempts;
    gather_attempts(call, attempts);
    std::ranges::stable_sort(attempts, std::greater{}, &Attempt::progress);
    const std::size_t hidden =
        attempts.size() - std::min(attempts.size(), max_statements_of_a_role);
    attempts.resize(attempts.size() - hidden);
    std::ranges::stable_sort(attempts, {},
                             [](const Attempt* attempt) { return attempt->clause.origin; });
    engine::Origin named = none<engine::Origin>;
    for (const Attempt* attempt : attempts) {
      if (names_statements &&
          std::exchange(named, attempt->clause.origin) != attempt->clause.origin) {
        line(depth, statement_line(named));
      }
      write_failed_literal(*attempt, depth + (names_statements ? 1 : 0));
    }
    if (hidden > 0) {
      line(depth, fmt::format("and {} more", hidden));
    }
    return !attempts.empty();
  }

  /// No clause matched the call, so this shows the nearest ones: those for its member, or else for
  /// its owner.
  void write_other_statements(const TracedCall& call, std::size_t depth) {
    const engine::Program& program = loaded_.compiled.program;
    for (const bool has_member : {true, false}) {
      std::set<engine::Origin> origins;
      for (const engine::Clause clause :
           program.candidates(call.relation, std::span(call.arguments).first(has_member ? 2 : 1))) {
        if (origins.size() == max_statements_of_a_role) {
          break;
        }
        if (head_constant(clause, 0).is_constant() &&
            passes_filter(clause.origin, question_.filter)) {
          origins.insert(clause.origin);
        }
      }
      for (const engine::Origin origin : origins) {
        line(depth, fmt::format("{}   ({})", statement_line(origin),
                                has_member ? "other attributes" : "someone else"));
      }
      if (!origins.empty()) {
        return;
      }
    }
    line(depth, "no statement applies");
  }

  void write_failed_literal(const Attempt& attempt, std::size_t depth) {
    policy::Statement scratch;
    const auto id = static_cast<policy::StatementId>(attempt.clause.origin);
    const policy::Statement& statement = loaded_.checked.statements.get(id, scratch);
    const Literal* failed_literal = attempt.failed_literal;
    const policy::Formula* formula =
        failed_literal != nullptr
            ? find_formula(statement, static_cast<policy::FormulaId>(failed_literal->label))
            : nullptr;
    if (formula == nullptr) {
      line(depth, failed_literal == nullptr
                      ? "no values satisfy all its conditions"
                      : "an attribute that it reads is absent, or of another type");
      return;
    }
    const bool lacks_answers = failed_literal->reads_relation() && !failed_literal->negated &&
                               trace_[attempt.callee].answers == 0;
    if (lacks_answers && role_of(attempt.callee) != nullptr) {
      write_role(attempt.callee, depth);
      return;
    }
    const bool is_choice_of_roles =
        formula->kind == policy::Formula::Kind::any && !is_plain_test(*formula);
    if (lacks_answers && is_choice_of_roles &&
        write_attempts(trace_[attempt.callee], depth, false)) {
      return;
    }
    const std::string quote = statement.span.file == none<engine::FileId>
                                  ? loaded_.checked.citation(id).text
                                  : loaded_.checked.sources->quote(formula->span);
    std::string values = values_text(values_in(
        *formula, statement, statement_values(attempt, statement), loaded_.checked, question_));
    if (const std::string attribute = tested_attribute(attempt); !attribute.empty()) {
      values = values.empty() ? attribute : fmt::format("{}, {}", attribute, values);
    }
    const bool is_negation = formula->kind == policy::Formula::Kind::negation;
    line(depth, fmt::format("`{}` {}{}{}", quote, is_negation ? "rules it out" : "does not hold",
                            values.empty() ? "" : ", with ", values));
    if (failed_literal->negated && failed_literal->reads_relation()) {
      write_grounds(attempt.callee, depth + 1);
    } else if (lacks_answers && formula->threshold > 1) {
      write_count(trace_[attempt.callee], formula->threshold, depth + 1);
    }
  }

  void write_count(const TracedCall& quorum, std::size_t needed, std::size_t depth) {
    const bool was_counted = !quorum.attempts.empty() && quorum.attempts[0].callee != none<TableId>;
    if (const std::size_t found = was_counted ? trace_[quorum.attempts[0].callee].answers : needed;
        found < needed) {
      line(depth, fmt::format("{} of the {} owners needed {} for it", found, needed,
                              found == 1 ? "vouches" : "vouch"));
    }
  }

  /// Names a statement that gave a call an answer, looking through helper relations.
  void write_grounds(TableId table, std::size_t depth) {
    const std::vector<Attempt>& attempts = trace_[table].attempts;
    const auto passed = std::ranges::find(attempts, nullptr, &Attempt::failed_literal);
    if (passed != attempts.end() && role_of(table) != nullptr &&
        passed->clause.origin != none<engine::Origin>) {
      line(depth, "see " + statement_line(passed->clause.origin));
    } else if (passed != attempts.end() && passed->callee != none<TableId>) {
      write_grounds(passed->callee, depth);
    }
  }

  static std::vector<Value> statement_values(const Attempt& attempt,
                                             const policy::Statement& statement) {
    std::vector<Value> values(statement.variables.size());
    for (std::size_t i = 0; i < attempt.variables.size(); ++i) {
      if (const std::size_t variable = index_of(attempt.clause.rule->variables[i].label);
          variable < values.size()) {
        values[variable] = attempt.variables[i];
      }
    }
    return values;
  }

  /// `limit = 500` or `no limit`, if the obstacle is a test of an attribute.
  [[nodiscard]] std::string tested_attribute(const Attempt& attempt) const {
    if (attempt.failed_literal == nullptr || attempt.failed_literal->reads_relation() ||
        !attempt.failed_literal->terms[0].is_variable()) {
      return {};
    }
    const std::size_t index = attempt.failed_literal->terms[0].index;
    const auto& [name, label, sorts] = attempt.clause.rule->variables[index];
    const Value value = attempt.variables[index];
    if (label != policy::attribute_label || !value.is_constant()) {
      return {};
    }
    return value == Value::absent()
               ? "no " + name
               : values_text({{.name = name, .literal = literal_text(value, pool_)}});
  }

  const engine::Trace& trace_;
  const LoadedPolicy& loaded_;
  const Question& question_;
  const engine::ValuePool& pool_;
  std::size_t roles_left_;
  std::set<TableId> shown_;
  std::string text_;
};

}  // namespace

std::string denial_text(const engine::Trace& trace, const LoadedPolicy& loaded,
                        const Question& question, Explain detail) {
  return DenialWriter(trace, loaded, question, detail).write();
}

}  // namespace rtcheck::authz
