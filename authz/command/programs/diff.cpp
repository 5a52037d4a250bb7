#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "authz/audit/diff/verdict.hpp"
#include "authz/command/programs/commands.hpp"
#include "authz/command/programs/input.hpp"
#include "authz/command/programs/output.hpp"
#include "authz/command/shared/progress.hpp"
#include "engine/verifier/compare/comparison.hpp"
#include "engine/verifier/output/tuple_text.hpp"

namespace rtcheck::cli {
namespace {

using engine::Change;
using Side = engine::Difference Change::*;

constexpr std::array<std::pair<std::string_view, Side>, 2> sides{
    {{"gain", &Change::gain}, {"loss", &Change::loss}}};

/// The names of the relations to compare, without duplicates.
std::vector<std::string> compared_names(const Diff& diff, const ProgramInput& input) {
  std::vector<std::string> names = diff.relations;
  for (const engine::Unit& unit :
       diff.relations.empty() ? std::span(input.units) : std::span(input.units).first(0)) {
    for (const engine::RelationId relation : unit.relations) {
      names.push_back(input.name_of(relation));
    }
  }
  std::set<std::string> seen;
  std::erase_if(names, [&](const std::string& name) { return !seen.insert(name).second; });
  return names;
}

engine::Counterparts counterparts(const std::string& name, const ProgramInput& input) {
  const engine::Counterparts pair{.before = input.relation_named(name, 0),
                                  .after = input.relation_named(name, 1)};
  if (std::max(pair.before, pair.after) == engine::none<engine::RelationId>) {
    return pair;
  }
  const std::vector<std::string>& before = input.module.signatures[pair.before].columns;
  const std::vector<std::string>& after = input.module.signatures[pair.after].columns;
  const auto has_moved = [&](const std::string& column) {
    const auto place = std::ranges::find(after, column);
    return place != after.end() &&
           before[static_cast<std::size_t>(place - after.begin())] != column;
  };
  if (before.size() != after.size() ||
      (input.units[0].has_counters && input.units[1].has_counters &&
       std::ranges::any_of(before, has_moved))) {
    throw InputError(fmt::format("the programs have {0}({1}) and {0}({2})", name,
                                 fmt::join(before, ", "), fmt::join(after, ", ")),
                     "columns are compared by place, so put the same ones in the same order, or "
                     "choose other relations (--relation)");
  }
  return pair;
}

std::pair<std::string_view, ExitStatus> verdict_of(const std::vector<Change>& changes) {
  const auto is_found = [&](Side side) {
    return std::ranges::any_of(
        changes, [&](const Change& change) { return (change.*side).tuple.has_value(); });
  };
  const auto is_ruled_out = [&](Side side) {
    return std::ranges::all_of(changes,
                               [&](const Change& change) { return (change.*side).is_ruled_out; });
  };
  const std::string_view verdict = audit::diff_verdict(
      {.gain = is_found(&Change::gain), .loss = is_found(&Change::loss)},
      {.gain = is_ruled_out(&Change::gain), .loss = is_ruled_out(&Change::loss)});
  return {verdict, status_of_diff(verdict)};
}

void print_change(const std::string& name, const Change& change, const engine::ValuePool& pool) {
  for (const auto& [what, side] : sides) {
    if (const auto& tuple = (change.*side).tuple) {
      print(fmt::format("  {} {}\n", side == &Change::gain ? "gained" : "lost",
                        atom_text(name, *tuple, pool)));
    } else if (!(change.*side).is_ruled_out) {
      print(fmt::format("  a {} in {} was neither found nor ruled out\n", what, name));
    }
  }
}

void write_change(authz::JsonWriter& writer, const std::string& name, const Change& change,
                  const engine::ValuePool& pool) {
  writer.object([&] {
    writer.field("name", name);
    writer.field("verdict", verdict_of({change}).first);
    for (const auto& [what, side] : sides) {
      if (const auto& tuple = (change.*side).tuple) {
        writer.value(what);
        writer.array(*tuple, [&](engine::Value value) { write_constant(writer, value, pool); });
      }
    }
  });
}

}  // namespace

ExitStatus run_command(const Diff& diff, const Invocation& invocation) {
  const ProgramInput input(invocation);
  const std::vector<std::string> names = compared_names(diff, input);
  std::vector<engine::Counterparts> pairs;
  pairs.reserve(names.size());
  for (const std::string& name : names) {
    pairs.push_back(counterparts(name, input));
  }
  engine::Verifier verifier(input.module.program, input.module.pool);
  Progress progress(invocation.options);
  const std::vector<Change> changes = compare(input.module, pairs, verifier, progress.settings());
  progress.clear();
  const Options& options = invocation.options;
  engine::Inconclusive inconclusive{.cause = progress.is_interrupted()
                                                 ? engine::UnknownCause::cancelled
                                                 : engine::UnknownCause::budget};
  if (!progress.is_interrupted() && (options.bound || options.textbook)) {
    inconclusive = {.cause = engine::UnknownCause::recursion_bound,
                    .bound = first_pass(progress.settings()).bound};
  }
  const engine::ValuePool& pool = verifier.context().pool;
  const auto verdict = verdict_of(changes);
  const auto indexes = std::views::iota(std::size_t{0}, names.size());
  if (invocation.wants_json) {
    input.print_json([&](authz::JsonWriter& writer) {
      writer.field("verdict", verdict.first);
      writer.field_if_any("cause",
                          verdict.second == ExitStatus::unknown ? cause_of(inconclusive) : "");
      writer.value("relations");
      writer.array(indexes,
                   [&](std::size_t i) { write_change(writer, names[i], changes[i], pool); });
    });
  } else {
    print_verdict(verdict.first, verdict.second);
    std::ranges::for_each(indexes,
                          [&](std::size_t i) { print_change(names[i], changes[i], pool); });
    print(verdict.second == ExitStatus::unknown ? inconclusive_text(inconclusive, options) + '\n'
                                                : "");
  }
  return verdict.second;
}

}  // namespace rtcheck::cli
