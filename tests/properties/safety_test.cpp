#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>
#include <random>

#include "tests/naive/generate.hpp"
#include "tests/naive/print.hpp"
#include "tests/support/audited.hpp"
#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

using Danger = audit::SafetyQuestion::Kind;
using Found = audit::Safety::Finding;

/// A question about a small policy, and the edits that others are allowed.
struct Siege {
  naive::Policy policy;
  Danger danger;
  Probe probe;
  Probe second;
  audit::SafetyQuestion question;

  [[nodiscard]] static bool has(std::span<const audit::Selection> trusted, int owner, int role) {
    return any_has(trusted, naive::principal_name(owner), naive::role_name(role));
  }

  /// What is left of a statement that all who are not trusted have dropped.
  [[nodiscard]] naive::Policy after_dropping(naive::Statement statement) const {
    const naive::Term& owner = statement.owner;
    if (owner.kind == naive::Term::Kind::principal) {
      return has(question.no_shrinkage, owner.constant, statement.role) ? naive::Policy{statement}
                                                                        : naive::Policy{};
    }
    if (has(question.no_shrinkage, naive::named_principals, statement.role)) {
      return {statement};
    }
    naive::Formula trusted{.kind = naive::Formula::Kind::any};
    for (int each = 0; each < naive::named_principals; ++each) {
      if (has(question.no_shrinkage, each, statement.role)) {
        trusted.parts.push_back(
            {.kind = naive::Formula::Kind::compare,
             .terms = {owner, {.kind = naive::Term::Kind::principal, .constant = each}},
             .name = "="});
      }
    }
    statement.condition.parts.push_back(trusted);
    return trusted.parts.empty() ? naive::Policy{} : naive::Policy{statement};
  }

  /// Each edit is made with its chance, in percent.
  [[nodiscard]] naive::Policy future(unsigned adding, unsigned dropping) const {
    std::mt19937 random(draw_seed());
    naive::Policy next;
    for (const naive::Statement& statement : policy) {
      std::ranges::copy(
          random() % 100 < dropping ? after_dropping(statement) : naive::Policy{statement},
          std::back_inserter(next));
    }
    for (int owner = 0; owner < naive::principal_count; ++owner) {
      for (int role = 0; role < naive::role_count; ++role) {
        if (has(question.no_growth, owner, role) || random() % 100 >= adding) {
          continue;
        }
        naive::Statement& everyone = next.emplace_back(naive::Statement{
            .owner = {.kind = naive::Term::Kind::principal, .constant = owner}, .role = role});
        if (role != naive::role_count - 1) {
          everyone.variables = {"?v"};
          everyone.number = {.kind = naive::Term::Kind::name, .name = "?v"};
        }
      }
    }
    return next;
  }

  [[nodiscard]] bool is_violated_in(const naive::Model& later, const naive::Model& now) const {
    const auto holds = [](Probe role, int member, const naive::Model& model) {
      role.member = member;
      return role.truth_in(model) == Verdict::permit;
    };
    if (danger == Danger::gain) {
      return holds(probe, probe.member, later);
    }
    if (danger == Danger::loss) {
      return holds(probe, probe.member, now) && !holds(probe, probe.member, later);
    }
    return std::ranges::any_of(std::views::iota(0, naive::principal_count), [&](int member) {
      return holds(probe, member, later) &&
             (danger == Danger::overlap
                  ? holds(second, member, later)
                  : member != 0 && !naive::principal_name(member).starts_with("u:"));
    });
  }
};

std::vector<std::string> draw_trusted() {
  std::vector<std::string> trusted;
  const std::size_t eagerness = 1 + draw_below(4);
  for (const char* roles : {"A", "B", "u:1", "A.r", "B.s", "*.r", "*.s", "*.t"}) {
    if (draw_below(5) < eagerness) {
      trusted.emplace_back(roles);
    }
  }
  return trusted;
}

/// The edits are allowed, and the request then goes wrong.
void require_edits_to_work(const Siege& siege, const audit::Safety& safety) {
  constexpr std::size_t first_line = 3;
  naive::Policy kept;
  for (std::size_t line = first_line; const naive::Statement& statement : siege.policy) {
    const bool is_dropped = std::ranges::any_of(
        safety.edits, [&](const audit::Edit& edit) { return edit.statement.line == line; });
    std::ranges::copy(is_dropped ? siege.after_dropping(statement) : naive::Policy{statement},
                      std::back_inserter(kept));
    ++line;
  }
  std::string text = naive::text_of(kept);
  for (const audit::Edit& edit : safety.edits | std::views::filter(&audit::Edit::is_addition)) {
    const std::string& added = edit.statement.text;
    RC_ASSERT(!any_has(siege.question.no_growth, edit.owner.value_or(""),
                       added.substr(added.find('.') + 1, 1)));
    text += added + '\n';
  }
  RC_LOG() << "AFTER\n" << text << safety.example.arguments() << '\n';
  const Asked ask(text);
  const auto is_permitted = [&, &request = safety.example.request](const std::string& role) {
    return ask(role, request.member, request.with) == Verdict::permit;
  };
  RC_ASSERT(is_permitted(siege.question.role) == (siege.danger != Danger::loss));
  RC_ASSERT(siege.danger != Danger::overlap || is_permitted(siege.question.other));
  const std::string& member = safety.example.request.member;
  RC_ASSERT(siege.danger != Danger::excess || (member != "A" && !member.starts_with("u:")));
}

void require_sound_analysis(decltype(&naive::generate_policy) generate, bool allows_exclusion) {
  Scenario scenario = Scenario::draw(generate);
  std::erase_if(scenario.policy, [&](const naive::Statement& statement) {
    const std::string text = naive::text_of({statement});
    return !allows_exclusion &&
           (text.find(" except ") != std::string::npos || text.find("not ") != std::string::npos);
  });
  scenario.policy.resize(std::min<std::size_t>(scenario.policy.size(), 10));
  const std::string text = naive::text_of(scenario.policy);
  const Audited policy(text);
  const std::vector<Probe> probes = draw_probes(scenario, 2);
  const std::vector<std::string> growth = draw_trusted();
  const std::vector<std::string> shrinkage = draw_trusted();
  const auto danger = static_cast<Danger>(draw_below(4));
  const std::array<std::string, 4> others{probes[0].member_text(), probes[0].member_text(),
                                          "A | u:*", probes[1].role_text()};
  const Siege siege{.policy = scenario.policy,
                    .danger = danger,
                    .probe = probes[0],
                    .second = probes[1],
                    .question = {.kind = danger,
                                 .role = probes[0].role_text(),
                                 .other = others.at(static_cast<std::size_t>(danger)),
                                 .no_growth = policy.roles(growth),
                                 .no_shrinkage = policy.roles(shrinkage)}};
  RC_LOG() << "ASKED\n"
           << text << static_cast<int>(danger) << ' ' << siege.question.role << ' '
           << siege.question.other << rc::toString(growth) << rc::toString(shrinkage) << '\n';

  const audit::Safety safety =
      analyze(policy.decider(), siege.question, {.steps = 20 * quick_budget});
  RC_TAG(static_cast<int>(safety.finding), safety.edits.size());
  if (safety.finding == Found::unsafe) {
    require_edits_to_work(siege, safety);
  } else if (safety.finding == Found::unknown) {
    RC_PRE(!safety.doubt.starts_with("the budget"));
    RC_ASSERT(allows_exclusion || has_product(text));
  } else {
    for (const auto& [adding, dropping] :
         {std::pair(100U, 0U), {0U, 100U}, {100U, 100U}, {20U, 50U}, {50U, 20U}}) {
      const naive::Values values = naive::generate_parameters(draw_seed());
      RC_ASSERT(!siege.is_violated_in(naive::evaluate(siege.future(adding, dropping), values),
                                      naive::evaluate(siege.policy, values)));
    }
  }
}

RC_GTEST_PROP(Safety, IsExactWithoutExclusionAndProducts, ()) {
  require_sound_analysis(naive::generate_policy, false);
}

RC_GTEST_PROP(Safety, IsExactWhereMostStatementsArePlain, ()) {
  require_sound_analysis(naive::generate_mostly_plain, false);
}

RC_GTEST_PROP(Safety, IsSoundWithExclusion, ()) {
  require_sound_analysis(naive::generate_policy, true);
}

RC_GTEST_PROP(Safety, IsSoundForCyclesThroughExclusion, ()) {
  require_sound_analysis(naive::generate_puzzle, true);
}

}  // namespace
}  // namespace rtcheck::test
