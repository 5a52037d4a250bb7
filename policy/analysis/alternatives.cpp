#include "policy/analysis/alternatives.hpp"

#include <algorithm>

#include "policy/analysis/member_sources.hpp"
#include "policy/analysis/normal_text.hpp"

namespace rtcheck::policy {
namespace {

using Conjunction = std::vector<const Formula*>;

std::vector<Conjunction> conjunctions_of(const Formula& formula) {
  constexpr std::size_t max_combinations = 256;
  std::vector<Conjunction> all;
  if (formula.kind == Formula::Kind::any && find_leaf(formula, is_this) != nullptr) {
    for (const Formula& part : formula.parts) {
      std::ranges::move(conjunctions_of(part), std::back_inserter(all));
    }
    return all;
  }
  if (formula.kind != Formula::Kind::all) {
    return {{&formula}};
  }
  all.emplace_back();
  for (const Formula& part : formula.parts) {
    std::vector<Conjunction> choices = conjunctions_of(part);
    if (choices.size() > 1 &&
        all.size() * choices.size() * formula.parts.size() > max_combinations) {
      choices = {{&part}};
    }
    const std::size_t earlier = all.size();
    for (std::size_t i = earlier; i < earlier * choices.size(); ++i) {
      all.push_back(all[i % earlier]);
    }
    for (std::size_t i = 0; i < all.size(); ++i) {
      std::ranges::copy(choices[i / earlier], std::back_inserter(all[i]));
    }
  }
  return all;
}

Statement with_parts(const Statement& statement, const Conjunction& parts) {
  Statement whole{.span = statement.span,
                  .owner = statement.owner,
                  .owner_pattern = statement.owner_pattern,
                  .role = statement.role,
                  .attributes = statement.attributes,
                  .variables = statement.variables};
  for (const Formula* part : parts) {
    whole.body.parts.push_back(*part);
  }
  number_formulas(whole);
  return whole;
}

/// Whether every alternative subsumed by one with this conjunct must have the conjunct too, so that
/// it can serve as an index key. In a large set `x = 1` also counts, which misses only the
/// alternatives that express it differently.
bool is_telling(const Formula& part, bool is_among_many) {
  const bool fixes_value = part.kind == Formula::Kind::comparison &&
                           part.comparison == Comparison::equal &&
                           part.operands[1].kind == Expression::Kind::literal;
  return names_member(part) || (is_among_many && fixes_value) ||
         (part.kind != Formula::Kind::negation && !is_plain_test(part));
}

bool reads(const Alternative& choice, ParameterId parameter) {
  return std::ranges::any_of(std::views::values(choice.parts), [&](const Formula* part) {
    return find_leaf(*part, [&](const Expression& leaf) { return leaf.parameter == parameter; }) !=
           nullptr;
  });
}

bool subsumes(const Alternative& wide, const Alternative& narrow, Satisfier& satisfier) {
  if (wide.head != narrow.head) {
    return false;
  }
  std::vector<const Formula*> further;
  for (const auto& [text, part] : wide.parts) {
    if (!narrow.parts.contains(text)) {
      if (!is_plain_test(*part) || names_member(*part)) {
        return false;
      }
      further.push_back(part);
    }
  }
  if (further.empty()) {
    return true;
  }

  std::vector<Formula> conditions;
  for (const auto& [text, part] : narrow.parts) {
    if (is_plain_test(*part)) {
      conditions.push_back(*part);
    }
  }
  Formula demands;
  for (const Formula* part : further) {
    std::optional<Formula> demand = satisfier.translated(*part, *wide.policy);
    // `wide` must not read a parameter that `narrow` does not: a request without it would no longer
    // be permitted.
    if (!demand || conditions.empty() || find_leaf(*demand, [&](const Expression& leaf) {
                                           return is_parameter(leaf) &&
                                                  !reads(narrow, leaf.parameter);
                                         }) != nullptr) {
      return false;
    }
    demands.parts.push_back(std::move(*demand));
  }
  // Variables bound by the head and the shared parts have the same id and type in both.
  conditions.push_back(negation_of(std::move(demands)));
  return !satisfier.may_hold(std::move(conditions), *narrow.statement);
}

}  // namespace

std::string Alternative::key() const {
  std::string text = head;
  for (const auto& [part, formula] : parts) {
    text += part;
  }
  return text;
}

Statement Alternative::as_statement() const {
  const auto formulas = std::views::values(parts);
  return with_parts(*statement, {formulas.begin(), formulas.end()});
}

std::vector<Alternative> alternatives_of(const Statement& statement, const Policy& policy) {
  const std::string head = normal_head(statement, policy);
  std::vector<Alternative> alternatives;
  for (const Conjunction& conjunction : conjunctions_of(statement.body)) {
    alternatives.push_back({.statement = &statement, .policy = &policy, .head = head, .parts = {}});
    for (const Formula* part : conjunction) {
      alternatives.back().parts.emplace(normal_text(*part, statement, policy), part);
    }
  }
  return alternatives;
}

AlternativeSet::AlternativeSet(std::span<const StatementId> statements, const Policy& policy) {
  constexpr std::size_t many = 100;
  std::vector<Entry> all;
  std::map<std::string, std::size_t> uses;
  for (const StatementId id : statements) {
    for (Alternative& choice : alternatives_of(policy.statements.general(id), policy)) {
      by_key_.emplace(choice.key(), id);
      for (const std::string& text : std::views::keys(choice.parts)) {
        ++uses[text];
      }
      all.emplace_back(id, std::move(choice));
    }
  }
  for (Entry& entry : all) {
    std::string rarest;
    for (const auto& [text, part] : entry.second.parts) {
      if (is_telling(*part, all.size() > many) && (rarest.empty() || uses[text] < uses[rarest])) {
        rarest = text;
      }
    }
    by_part_.emplace(std::move(rarest), std::move(entry));
  }
}

bool AlternativeSet::any_candidate(const Alternative& narrow,
                                   const std::function<bool(const Entry&)>& serves) const {
  const auto any_under = [&](const std::string& part) {
    const auto [first, last] = by_part_.equal_range(part);
    return std::any_of(first, last, [&](const auto& each) { return serves(each.second); });
  };
  return any_under("") || std::ranges::any_of(std::views::keys(narrow.parts), any_under);
}

std::optional<StatementId> AlternativeSet::find_wider(
    const Alternative& narrow, Satisfier& satisfier,
    const std::function<bool(StatementId)>& may_serve) const {
  for (auto [same, end] = by_key_.equal_range(narrow.key()); same != end; ++same) {
    if (may_serve(same->second)) {
      return same->second;
    }
  }
  StatementId last{};
  const bool is_found = any_candidate(narrow, [&](const Entry& wide) {
    satisfier.budget().spend(2);
    return may_serve(last = wide.first) && subsumes(wide.second, narrow, satisfier);
  });
  return is_found ? std::optional(last) : std::nullopt;
}

std::optional<std::vector<Statement>> AlternativeSet::bans_on(const Alternative& narrow,
                                                              Satisfier& satisfier) const {
  std::vector<Statement> bans;
  const bool is_found = any_candidate(narrow, [&](const Entry& entry) {
    satisfier.budget().spend(8);
    Alternative wide = entry.second;
    bans.clear();
    std::erase_if(wide.parts, [&](const auto& part) {
      const auto& [text, formula] = part;
      if (formula->kind != Formula::Kind::negation || narrow.parts.contains(text)) {
        return false;
      }
      Statement ban = with_parts(*wide.statement, {formula->parts.data()});
      const bool is_narrow = !member_sources_of(ban).is_open;
      if (is_narrow) {
        bans.push_back(std::move(ban));
      }
      return is_narrow;
    });
    return !bans.empty() && subsumes(wide, narrow, satisfier);
  });
  return is_found ? std::optional(std::move(bans)) : std::nullopt;
}

}  // namespace rtcheck::policy
