#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>
#include <random>

#include "policy/analysis/normal_text.hpp"
#include "policy/format/layout.hpp"
#include "tests/naive/generate.hpp"
#include "tests/naive/print.hpp"
#include "tests/support/audited.hpp"
#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

std::string laid_out(const std::string& text) {
  engine::Sources sources;
  engine::Diagnostics errors;
  const std::optional<std::string> result =
      policy::formatted(sources, sources.add("f", text), errors);
  RC_ASSERT(result.has_value());
  return result.value_or("");
}

std::vector<std::string> meanings_in(const std::string& text) {
  const auto loaded = load(text);
  std::vector<std::string> meanings;
  policy::Statement scratch;
  for (const policy::StatementId id : loaded->checked.statements.ids()) {
    meanings.push_back(normal_text(loaded->checked.statements.get(id, scratch), loaded->checked));
  }
  return meanings;
}

RC_GTEST_PROP(Layout, IsIdempotentAndKeepsCommentsAndMeaning, ()) {
  const Scenario scenario = Scenario::draw();
  std::mt19937 random(draw_seed());
  std::vector<std::string> comments;
  std::string messy;
  for (const char c : scenario.text) {
    if (c != ' ' && c != '\n') {
      messy += c;
      continue;
    }
    messy += c == '\n' && random() % 3 == 0 ? ";" : "";
    messy +=
        std::array{" ", " ", " ", " ", "  ", "\t", "\n", "\n\n\n  ", "\u00a0"}.at(random() % 9);
    if (random() % 12 == 0) {
      messy += comments.emplace_back((random() % 2 == 0 ? "# \"" : "// <- ") +
                                     std::to_string(comments.size()) + '.') +
               '\n';
    }
  }
  const std::string tidy = laid_out(messy);
  RC_ASSERT(laid_out(tidy) == tidy);
  RC_ASSERT(meanings_in(tidy) == meanings_in(scenario.text));
  for (std::size_t place = 0; const std::string& comment : comments) {
    place = tidy.find(comment + '\n', place);
    RC_ASSERT(place != std::string::npos);
  }
}

RC_GTEST_PROP(Lint, CallsRedundantOnlyWhatCanAllBeRemoved, ()) {
  constexpr std::size_t first_line = 3;
  Scenario scenario =
      Scenario::draw(draw_below(2) == 0 ? naive::generate_policy : naive::generate_mostly_plain);
  // That rule evaluates the policy, which with products in a recursion may outlast any budget.
  const audit::Lint lint = Audited(scenario.text).lint({.allowed = {audit::Rule::open_delegation}});
  RC_ASSERT(lint.unfinished.empty());
  for (const audit::Finding& finding : std::views::reverse(lint.findings)) {
    if (finding.rule == audit::Rule::redundant_statement) {
      scenario.policy.erase(scenario.policy.begin() +
                            static_cast<std::ptrdiff_t>(finding.diagnostic.line - first_line));
    }
  }
  const naive::Model rest = naive::evaluate(scenario.policy, scenario.parameters);
  for (const Probe& probe : all_probes()) {
    require_verdict(probe.truth_in(rest), probe.truth_in(scenario.model), probe);
  }
}

RC_GTEST_PROP(Lint, FindsACycleThroughExclusionWhereverAMembershipIsUndefined, ()) {
  const Scenario scenario = Scenario::draw(naive::generate_puzzle);
  RC_ASSERT(scenario.model.certain == scenario.model.possible ||
            std::ranges::count(Audited(scenario.text).lint().findings, audit::Rule::exclusion_cycle,
                               &audit::Finding::rule) > 0);
}

}  // namespace
}  // namespace rtcheck::test
