#include <fmt/core.h>

#include <algorithm>

#include "authz/command/programs/commands.hpp"
#include "authz/command/programs/format_option.hpp"
#include "authz/command/shared/usage.hpp"
#include "authz/support/policy_files.hpp"

namespace rtcheck::cli {
namespace {

using Words = std::vector<std::string>;

constexpr const char* file_help =
    "FILE is constraint Datalog (.dl), an automaton (.aut), a goto program (.goto), or - for\n"
    "standard input.\n\n";

void add_plot(CLI::App& app, Plot& plot, const std::string& help) {
  auto* file = app.add_option("--plot", plot.file, help)->type_name("FILE.svg");
  app.add_option("--axes", plot.axes,
                 "The two columns to draw, by name or number; by default the first two")
      ->type_name("X,Y")
      ->needs(file);
  app.add_option("--view", plot.view, "The values to show; by default, enough for every corner")
      ->type_name("A..B,C..D")
      ->needs(file);
}

bool parse_files(CLI::App& app, Words words, std::size_t wanted, Invocation& invocation) {
  if (!parse(app, std::move(words), invocation)) {
    return false;
  }
  if (invocation.files.size() != wanted) {
    throw UsageError(
        fmt::format("expected {}, found {}", wanted == 1 ? "one file" : "two files",
                    invocation.files.size()),
        fmt::format("write `{}`, with each value of an option in quotes", app.get_name()));
  }
  return true;
}

void parse_verify(Words words, Invocation& invocation) {
  CLI::App app("Prove that a program can or cannot reach a goal.",
               "rtcheck verify FILE --query GOAL");
  app.footer(std::string(file_help) + R"(Exit status:
  0 unreachable or an exact range, 1 reachable, 2 usage or input error, 4 unknown

Examples:
  rtcheck verify examples/programs/subway.aut --query 'Stopped(b, s, d), b - s > 20'
  rtcheck verify examples/programs/subway.aut --query 'Late(b, s, d)' --range 'b - s')");
  Verify verify;
  add_list(app, "--query", "GOAL", verify.queries, "A rule's body; several mean any of them");
  auto* range = app.add_option("--range", verify.range,
                               "Give the least and greatest value of this, where the goal holds")
                    ->type_name("EXPR");
  app.add_flag("--explain", verify.explains,
               "Show a long trace or invariant whole, and those behind a range");
  add_plot(app, verify.plot, "Draw the first relation of the query, with the queried region");
  auto* emit =
      add_choice(app, "--emit", {"smt2"}, "Print the program and query as Horn clauses instead")
          ->excludes(range, "--plot");
  add_limits(app, invocation.options);
  add_format(app, invocation);
  if (!parse_files(app, std::move(words), 1, invocation)) {
    return;
  }
  if (verify.queries.empty()) {
    throw UsageError("no goal was given", "add one, as in `--query 'Count(n), n > 9'`");
  }
  verify.emits_smt2 = emit->count() > 0;
  invocation.action = std::move(verify);
}

void parse_eval(Words words, Invocation& invocation) {
  CLI::App app("Print the relations of a program as constraint tuples.", "rtcheck eval FILE");
  app.footer(std::string(file_help) + R"(Exit status:
  0 exact, or the bound that was asked for; 2 usage or input error; 4 only bounds are known

Example:
  rtcheck eval examples/programs/travel.dl)");
  Eval eval;
  auto* lower = app.add_flag("--lower", eval.wants_lower, "Print only what is certain");
  app.add_flag("--upper", eval.wants_upper, "Print all that is not ruled out")->excludes(lower);
  add_list(app, "--relation", "NAME", eval.relations, "Print only this relation; may be repeated");
  add_plot(app, eval.plot, "Draw the first of the relations");
  add_limits(app, invocation.options);
  add_format(app, invocation);
  if (parse_files(app, std::move(words), 1, invocation)) {
    invocation.action = std::move(eval);
  }
}

void parse_finite(Words words, Invocation& invocation) {
  using enum engine::FinitenessAnalysis;
  const std::map<std::string, engine::FinitenessAnalysis> analyses{{"bounded", bounded},
                                                                   {"containment", containment},
                                                                   {"greatest", greatest},
                                                                   {"combined", combined}};
  CLI::App app("Prove that a relation is finite, whatever the program's inputs.",
               "rtcheck finite FILE --relation NAME");
  app.footer(std::string(file_help) + R"(Exit status:
  0 finite, 2 usage or input error, 4 unproven

Example:
  rtcheck finite examples/programs/yacht.dl --relation Leg)");
  Finite finite;
  std::string analysis = "combined";
  auto* relation =
      app.add_option("--relation", finite.relation, "The relation to analyse")->type_name("NAME");
  add_choice(app, "--analysis", {"bounded", "containment", "greatest", "combined"},
             "By default combined, which proves all that the others do")
      ->each([&](const std::string& name) { analysis = name; });
  add_budget(app, invocation.options);
  add_format(app, invocation);
  if (!parse_files(app, std::move(words), 1, invocation)) {
    return;
  }
  if (relation->count() == 0) {
    throw UsageError("no relation was given", "name one, as in `--relation Leg`");
  }
  finite.analysis = analyses.at(analysis);
  invocation.action = std::move(finite);
}

void parse_diff(Words words, Invocation& invocation) {
  CLI::App app("Compare the meaning of two policies, or the relations of two programs.",
               "rtcheck diff OLD NEW");
  app.footer(
      R"(OLD and NEW are policies if one is an .rt file or a folder, or with --format rt. They are
compared over all principals and all values of their parameters.
Otherwise they are .dl, .aut or .goto files. A relation that one lacks is empty there.

Exit status:
  0 equivalent or narrower, 1 wider or incomparable, 2 usage or input error, 4 unknown

Examples:
  rtcheck diff <(git show main:policy.rt) policy.rt --role Acme.pay
  rtcheck diff examples/programs/cafeteria.dl examples/programs/cafeteria.aut --relation Pay_Queue)");
  DiffPolicies policies;
  add_list(app, "--role", "ROLES", policies.roles,
           "Policies: compare only Owner.role, Owner, type:*.role or *.role; may be repeated");
  add_limit(app, policies.limit,
            "Policies: list this many gains, and losses, of a role name (default 10)");
  add_parameters(app, invocation,
                 "Policies: fix a parameter, which otherwise takes every value; may be repeated");
  Diff programs;
  add_list(app, "--relation", "NAME", programs.relations,
           "Programs: compare only this relation; may be repeated");
  add_limits(app, invocation.options);
  const CLI::Option* format = add_format(app, invocation, true);
  if (!parse_files(app, std::move(words), 2, invocation)) {
    return;
  }
  const bool has_policy_option = !policies.roles.empty() || policies.limit ||
                                 !invocation.parameters.empty() ||
                                 (*format && !invocation.notation);
  if (!has_policy_option &&
      (invocation.notation || std::ranges::none_of(invocation.files, authz::names_policy))) {
    invocation.action = std::move(programs);
  } else if (invocation.notation || !programs.relations.empty() || invocation.options.bound ||
             invocation.options.textbook) {
    throw UsageError(
        "--relation, --bound, --textbook and other formats than rt do not apply to policies",
        "choose roles with --role");
  } else if (std::ranges::any_of(invocation.files, [](const std::string& path) {
               return engine::notation_of(path) && !authz::names_policy(path);
             })) {
    throw UsageError(
        "a program cannot be compared as a policy",
        "`rtcheck compile` turns a policy into .dl, and --relation chooses in programs");
  } else {
    invocation.action = std::move(policies);
  }
}

}  // namespace

bool parse_program_command(Words words, Invocation& invocation) {
  return parse_one_of({{"verify", parse_verify},
                       {"eval", parse_eval},
                       {"finite", parse_finite},
                       {"diff", parse_diff}},
                      std::move(words), invocation);
}

}  // namespace rtcheck::cli
