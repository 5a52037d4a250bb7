#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>

#include "engine/datalog/analysis/finiteness.hpp"
#include "engine/verifier/output/smt2.hpp"
#include "tests/naive/counters.hpp"
#include "tests/support/scenario.hpp"
#include "tests/support/verified.hpp"

namespace rtcheck::test {
namespace {

using naive::Constraints;
using naive::Counters;

constexpr int fence = 5;
constexpr int unfenced = 0;
constexpr std::uint64_t counter_budget = 1'000'000;

naive::CounterSystem draw_counters(Constraints constraints, int limit) {
  std::vector<std::uint32_t> seeds(2 + draw_below(5));
  std::ranges::generate(seeds, draw_seed);
  naive::CounterSystem system = naive::generate_counters(seeds, constraints, limit);
  RC_LOG() << system.text();
  return system;
}

/// A query on a state that is reached, if there is one besides the first, and a sum to measure.
struct Question {
  Question(const naive::CounterSystem& system, Constraints constraints, int radius)
      : measure(naive::generate_guard(draw_seed(), constraints).sum) {
    const auto reached = system.enumerate(radius);
    std::size_t state = draw_below(reached.size());
    state = reached.at(state).empty() && draw_below(4) > 0 ? 0 : state;
    const std::array guards{naive::generate_guard(draw_seed(), constraints),
                            naive::generate_guard(draw_seed(), constraints)};
    query =
        'S' + std::to_string(state) + "(x, y, z), " + guards[0].text() + ", " + guards[1].text();
    for (const Counters& values : reached.at(state)) {
      if (guards[0].holds(values) && guards[1].holds(values)) {
        found = spanning(found, engine::Interval::exactly(measure.at(values)));
      }
    }
    RC_LOG() << query << " measuring " << measure.text() << '\n';
  }

  [[nodiscard]] std::string verdict() const {
    return found.is_empty() ? "unreachable" : "reachable";
  }

  std::string query;
  naive::Sum measure;
  engine::Interval found = engine::Interval::nothing();
};

bool is_inside(const engine::Interval& inner, const engine::Interval& outer) {
  return inner.is_empty() || spanning(inner, outer) == outer;
}

/// The search that decides requests gets a program with this in it, since it is no counter system.
std::string with_negation(const naive::CounterSystem& system) {
  return system.text(", not Never") + "Never :- 0 = 1.\n";
}

/// `sat`, `unsat`, or something else if Z3 gives up.
std::string ask_z3(const std::string& program, const std::string& query) {
  const Read read({program}, {query});
  engine::Diagnostics ignored;
  const auto path =
      std::filesystem::temp_directory_path() / ("rtcheck-" + std::to_string(getpid()) + ".smt2");
  std::ofstream(path) << smt2_text(read.module, read.goal.relation, ignored).value_or("");
  const std::string command = "z3 -T:10 rlimit=200000 '" + path.string() + "'";
  std::FILE* opened = popen(command.c_str(), "r");  // NOLINT(*-command-processor): it is ours
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> z3(opened, pclose);
  std::array<char, 256> line{};
  const bool has_line = z3 && std::fgets(line.data(), line.size(), z3.get()) != nullptr;
  std::filesystem::remove(path);
  return has_line ? line.data() : "";
}

RC_GTEST_PROP(CounterSystems, WithinAFenceAreSettledAsEnumerationSays, ()) {
  const auto constraints = draw_below(2) == 0 ? Constraints::addition : Constraints::linear;
  const naive::CounterSystem system = draw_counters(constraints, fence);
  const Question question(system, constraints, fence);
  RC_ASSERT(verdict(system.text(), question.query) == question.verdict());
  RC_ASSERT(range(system.text(), question.query, question.measure.text()) ==
            range_text(question.found));
  // The bound cuts nothing from a set within the fence.
  for (auto [program, settings] : {std::pair(system.text(), textbook_at(-fence)),
                                   std::pair(with_negation(system), within(0))}) {
    settings.allowance.steps = 4 * counter_budget;
    const engine::Report report =
        Read({program}, {question.query}, question.measure.text()).report(settings);
    RC_PRE(report.steps < settings.allowance.steps);
    RC_ASSERT(report.is_settled && range_text(report.inner) == range_text(question.found));
  }
}

RC_GTEST_PROP(CounterSystems, WithoutAFenceNeverContradictEnumerationOrEachOther, ()) {
  const naive::CounterSystem system = draw_counters(Constraints::linear, unfenced);
  const Question question(system, Constraints::linear, 8);
  engine::Settings textbook = textbook_at(-3);
  textbook.allowance.steps = counter_budget;
  engine::Interval inner = question.found;
  engine::Interval outer;
  for (const auto& [program, settings] : {std::pair(system.text(), within(counter_budget)),
                                          std::pair(with_negation(system), within(counter_budget)),
                                          std::pair(system.text(), textbook)}) {
    const engine::Report report =
        Read({program}, {question.query}, question.measure.text()).report(settings);
    inner = spanning(inner, report.inner);
    outer = outer.intersect(report.outer);
    RC_ASSERT(is_inside(inner, outer));
  }
}

TEST(CounterSystems, WithoutAFenceNeverContradictZ3) {
  std::map<std::string, int> agreed;
  ASSERT_TRUE(rc::check([&] {
    const auto constraints = draw_below(2) == 0 ? Constraints::addition : Constraints::linear;
    const naive::CounterSystem system = draw_counters(constraints, unfenced);
    const Question question(system, constraints, 4);
    const std::string answer = ask_z3(system.text(), question.query);
    RC_ASSERT(!answer.starts_with("(error") || answer.find("resource limit") != std::string::npos);
    engine::Settings textbook = textbook_at(-4);
    textbook.allowance.steps = counter_budget;
    for (const engine::Settings& settings : {within(counter_budget), textbook}) {
      const std::string ours = verdict(system.text(), question.query, settings);
      if (ours != "unknown" && answer.ends_with("sat\n")) {
        RC_ASSERT(answer == (ours == "reachable" ? "unsat\n" : "sat\n"));
        ++agreed[ours];
      }
    }
  }));
  EXPECT_GT(agreed["reachable"], 0);
  EXPECT_GT(agreed["unreachable"], 0);
}

RC_GTEST_PROP(CounterSystems, HaveTheSameTextbookBoundsAsOctagonsAndAsTuples, ()) {
  const naive::CounterSystem system = draw_counters(Constraints::addition, unfenced);
  const Question question(system, Constraints::addition, 0);
  engine::Settings settings = textbook_at(-2);
  settings.allowance.steps = 3 * counter_budget;
  const auto bounds = [&](const std::string& program) {
    const engine::Report report =
        Read({program}, {question.query}, question.measure.text()).report(settings);
    RC_PRE(report.steps < settings.allowance.steps);
    return range_text(report.inner) + " within " + range_text(report.outer);
  };
  RC_ASSERT(bounds(system.text()) == bounds(with_negation(system)));
}

RC_GTEST_PROP(CounterSystems, EvaluateToTuplesThatReadBackAsTheEnumeratedPoints, ()) {
  const naive::CounterSystem system = draw_counters(Constraints::linear, 3);
  const std::size_t state = draw_below(naive::state_count);
  const std::string name = 'S' + std::to_string(state);
  std::string points = name + "(x, y, z) :- 0 = 1.\n";
  for (const auto reached = system.enumerate(3); const auto& [x, y, z] : reached.at(state)) {
    points += name + '(' + std::to_string(x) + ", " + std::to_string(y) + ", " + std::to_string(z) +
              ").\n";
  }
  const std::optional<std::string> tuples = exact_tuples(system.text());
  RC_ASSERT(tuples.has_value());
  RC_ASSERT(change_in(name, tuples.value_or(""), points).empty());
}

RC_GTEST_PROP(CounterSystems, AreComparedAsTheirEnumerationsAre, ()) {
  const naive::CounterSystem before = draw_counters(Constraints::linear, 3);
  naive::CounterSystem after = before;
  after.rules[draw_below(after.rules.size())] = draw_counters(Constraints::linear, 3).rules.front();
  const std::set<Counters> old_points = before.enumerate(3)[0];
  const std::set<Counters> new_points = after.enumerate(3)[0];
  RC_ASSERT(change_in("S0", before.text(), after.text()) ==
            std::string(std::ranges::includes(old_points, new_points) ? "" : "+") +
                (std::ranges::includes(new_points, old_points) ? "" : "-"));
}

RC_GTEST_PROP(CounterSystems, HaveNoEndlessColumnThatIsProvedFinite, ()) {
  const naive::CounterSystem system = draw_counters(Constraints::linear, unfenced);
  const std::size_t column = draw_below(naive::counter_count);
  Read read({system.text()}, {"S1(x, y, z)"}, std::string(1, "xyz"[column]));
  const engine::Interval inner = read.report(within(counter_budget / 4)).inner;
  const engine::RelationId relation = read.relation("S1");
  const auto is_finite = [&](engine::FinitenessAnalysis analysis) {
    engine::Context context(&read.module.pool);
    context.budget = engine::Budget({.steps = default_budget});
    return engine::Finiteness(read.module.program, {&relation, 1}, analysis, context)
               .determinants(relation, column) == std::vector<std::size_t>();
  };
  using enum engine::FinitenessAnalysis;
  RC_ASSERT(!is_finite(combined) || inner.is_empty() || inner.count().has_value());
  RC_ASSERT(is_finite(combined) ||
            !(is_finite(bounded) || is_finite(containment) || is_finite(greatest)));
}

/// Gaps between any variables and far-apart constants, and sums whose coefficients have one sign.
std::string draw_gap_order_rule(const std::string& sum_comparison) {
  const auto relation = [] { return std::string(1, "PQ"[draw_below(2)]); };
  const auto constant = [] {
    return std::to_string(draw_below(3) * (draw_below(2) == 0 ? 1 : 1'000'000'007));
  };
  const auto side = [&] {
    return draw_below(5) == 0 ? constant() : std::string(1, "abxyuv"[draw_below(6)]);
  };
  std::string rule = relation() + "(a, b) :- " + relation() + "(x, y)" +
                     (draw_below(4) == 0 ? ", " + relation() + "(u, v)" : "");
  for (std::size_t imprecision = 2 + draw_below(4); imprecision > 0; --imprecision) {
    rule += ", " + side() + " - " + side() + " >= " + constant();
  }
  return rule +
         (sum_comparison.empty() ? ""
                                 : ", 0 <= a, 0 <= b, a + 2b " + sum_comparison + ' ' +
                                       std::to_string(draw_below(20))) +
         ".\n";
}

RC_GTEST_PROP(GapOrderPrograms, EvaluateExactlyAlsoWithPositiveOrNegativeSums, ()) {
  const std::string sums = std::array{"", ">=", "<="}.at(draw_below(3));
  std::string program = "P(0, 5). Q(x, y) :- y - x >= 1000000.\n";
  for (std::size_t rules = 2 + draw_below(4); rules > 0; --rules) {
    program += draw_gap_order_rule(draw_below(2) == 0 ? sums : "");
  }
  RC_LOG() << program;
  RC_ASSERT(exact_tuples(program).has_value());
}

}  // namespace
}  // namespace rtcheck::test
