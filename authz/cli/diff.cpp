#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "authz/cli/program_commands.hpp"
#include "authz/cli/program_input.hpp"
#include "authz/cli/program_output.hpp"
#include "authz/cli/progress.hpp"
#include "engine/report/tuple_text.hpp"
#include "engine/verify/comparison.hpp"

namespace rtcheck::cli {
namespace {

using engine::Change;
using Side = engine::Surplus Change::*;

constexpr std::array<std::pair<std::string_view, Side>, 2> sides{
    {{"gain", &Change::gain}, {"loss", &Change::loss}}};

/// Each name once.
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
  const auto& relations = input.module.program.relations();
  if (std::max(pair.before, pair.after) != engine::none<engine::RelationId> &&
      relations[pair.before].arity != relations[pair.after].arity) {
    throw InputError(
        fmt::format("`{}` has {} columns in one program and {} in the other", name,
                    relations[pair.before].arity, relations[pair.after].arity),
        "choose other relations with --relation, or define one with the same columns in both");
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
  if (is_ruled_out(&Change::gain) && (is_found(&Change::loss) || is_ruled_out(&Change::loss))) {
    return {is_found(&Change::loss) ? "narrower" : "equivalent", ExitStatus::success};
  }
  if (is_found(&Change::gain) && (is_found(&Change::loss) || is_ruled_out(&Change::loss))) {
    return {is_found(&Change::loss) ? "incomparable" : "wider", ExitStatus::deny};
  }
  return {"unknown", ExitStatus::unknown};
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
  const std::vector<Change> changes =
      compare(input.module, pairs, verifier, Progress(invocation.options).settings());
  const engine::ValuePool& pool = verifier.context().pool;
  const auto verdict = verdict_of(changes);
  const auto indexes = std::views::iota(std::size_t{0}, names.size());
  if (invocation.wants_json) {
    input.print_json([&](authz::JsonWriter& writer) {
      writer.field("verdict", verdict.first);
      writer.value("relations");
      writer.array(indexes,
                   [&](std::size_t i) { write_change(writer, names[i], changes[i], pool); });
    });
  } else {
    print_verdict(verdict.first, verdict.second);
    std::ranges::for_each(indexes,
                          [&](std::size_t i) { print_change(names[i], changes[i], pool); });
  }
  return verdict.second;
}

}  // namespace rtcheck::cli
