#include "authz/library/explain/unknown_names.hpp"

#include <fmt/format.h>

#include "policy/syntax/parser.hpp"

namespace rtcheck::authz {
namespace {

std::string hint_among(const auto& names, engine::Value written, const engine::ValuePool& pool,
                       std::string fallback) {
  engine::NearName near(pool.text(written));
  for (const engine::Value name : names) {
    near.consider(pool.text(name));
  }
  return near.hint_or(std::move(fallback));
}

std::optional<Diagnostic> unknown_in_step(const policy::Step& step, const policy::Names& names,
                                          const engine::ValuePool& pool) {
  const std::string name = policy::name_text(pool.text(step.role));
  const auto role = names.roles.find(step.role);
  if (role == names.roles.end()) {
    return Diagnostic{
        .severity = Severity::warning,
        .message = fmt::format("no statement defines the role `{}`", name),
        .hint = hint_among(std::views::keys(names.roles), step.role, pool, "check its spelling")};
  }
  for (const policy::Argument& argument : step.arguments) {
    if (!role->second.attributes.contains(argument.name)) {
      return Diagnostic{.severity = Severity::warning,
                        .message = fmt::format("no statement of `{}` sets the attribute `{}`", name,
                                               pool.text(argument.name)),
                        .hint = hint_among(std::views::keys(role->second.attributes), argument.name,
                                           pool, "a parameter is given apart from the role")};
    }
  }
  return std::nullopt;
}

}  // namespace

Diagnostic undefined_role(policy::Role role, const policy::RoleIndex& index,
                          const engine::ValuePool& pool, bool suggests) {
  return {.severity = Severity::warning,
          .message = fmt::format("no statement defines `{}`", text_of(role, pool)),
          .hint = hint_among(suggests ? index.owners_of(role.name) : std::vector<engine::Value>(),
                             role.owner, pool,
                             fmt::format("if it may be empty, declare it with `role {}`",
                                         policy::name_text(pool.text(role.name))))};
}

std::optional<Diagnostic> unknown_in(const policy::Formula& membership,
                                     const policy::RoleIndex& index,
                                     const engine::ValuePool& pool) {
  const policy::Names& names = *index.policy().names;
  if (auto warning = unknown_name_in(membership, names, pool)) {
    return warning;
  }
  const policy::Role first{.owner = membership.operands[1].value, .name = membership.path[0].role};
  if (names.roles.at(first.name).is_declared || index.is_defined(first, pool)) {
    return std::nullopt;
  }
  return undefined_role(first, index, pool);
}

std::optional<Diagnostic> unknown_name_in(const policy::Formula& membership,
                                          const policy::Names& names,
                                          const engine::ValuePool& pool) {
  for (const policy::Step& step : membership.path) {
    if (auto warning = unknown_in_step(step, names, pool)) {
      return warning;
    }
  }
  return std::nullopt;
}

std::optional<Diagnostic> misspelt_member(std::string_view name, const policy::Policy& checked) {
  constexpr std::size_t max_compared = 20'000;
  if (checked.pool.find_string(name)) {
    return std::nullopt;
  }
  engine::NearName near(name);
  for (std::size_t i = 0; i < std::min(checked.pool.string_count(), max_compared); ++i) {
    const engine::Value known = engine::Value::string(engine::id_at<engine::NameId>(i));
    if (!checked.names->roles.contains(known)) {
      near.consider(checked.pool.text(known));
    }
  }
  if (near.best().empty()) {
    return std::nullopt;
  }
  return Diagnostic{
      .severity = Severity::warning,
      .message = fmt::format("the policy never mentions `{}`", engine::printable(name)),
      .hint = near.hint_or("")};
}

std::string text_of(policy::Role role, const engine::ValuePool& pool) {
  return (role.owner.is_unbound() ? "*" : policy::principal_text(pool.text(role.owner))) + '.' +
         policy::name_text(pool.text(role.name));
}

}  // namespace rtcheck::authz
