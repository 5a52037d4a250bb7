#include "authz/command/programs/input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "authz/command/shared/output.hpp"
#include "authz/library/decide/settings.hpp"
#include "authz/support/diagnostics.hpp"
#include "authz/support/policy_files.hpp"
#include "engine/text/near_name.hpp"

namespace rtcheck::cli {
namespace {

engine::File read_file(const std::string& path, const Invocation& invocation) {
  if (!invocation.notation && authz::names_policy(path)) {
    throw InputError(
        fmt::format("`{}` is not a program", path),
        "this command reads .dl, .aut and .goto files; `rtcheck compile` turns a policy into .dl");
  }
  Source source = read_source(path);
  return {.name = std::move(source.name), .bytes = std::move(source.text)};
}

}  // namespace

ProgramInput::ProgramInput(const Invocation& invocation, const Verify* verify) {
  engine::Diagnostics found;
  engine::ModuleReader reader(module, found);
  for (const std::string& path : invocation.files) {
    const auto notation = invocation.notation ? invocation.notation : engine::notation_of(path);
    units.push_back(
        reader.add_file(read_file(path, invocation), notation.value_or(engine::Notation::datalog)));
  }
  if (verify != nullptr) {
    queries = reader.add_queries(units.front(), verify->queries, verify->range);
  }
  std::move(reader).finish();
  authz::check_options(invocation.options, warnings);
  authz::publish(std::move(found), module.sources, warnings);
  if (authz::has_error(warnings)) {
    throw InputError(std::move(warnings));
  }
  print_diagnostics(warnings);
}

engine::RelationId ProgramInput::relation_named(const std::string& name, std::size_t file) const {
  if (const auto found = units[file].ids.find(name); found != units[file].ids.end()) {
    return found->second;
  }
  engine::NearName near(name);
  for (const engine::Unit& unit : units) {
    if (unit.ids.contains(name)) {
      return engine::none<engine::RelationId>;
    }
    std::ranges::for_each(std::views::keys(unit.ids),
                          [&](const std::string& known) { near.consider(known); });
  }
  throw InputError(fmt::format("there is no relation `{}`", name),
                   near.hint_or("give its name without columns"));
}

void ProgramInput::print_json(const std::function<void(authz::JsonWriter&)>& write_fields) const {
  print_object(write_fields, warnings);
}

}  // namespace rtcheck::cli
