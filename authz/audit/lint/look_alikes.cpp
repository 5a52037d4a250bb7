#include <fmt/format.h>

#include "authz/audit/lint/lint_context.hpp"
#include "authz/library/list/mentioned.hpp"
#include "engine/text/look_alike.hpp"

namespace rtcheck::audit {
namespace {

/// Escapes non-ASCII characters, since the difference would not show otherwise.
std::string spelled_out(std::string_view name) {
  return policy::quoted_with_escapes(name, [](char32_t code) { return code >= 0x80; });
}

/// Maps each name that looks like an earlier one to that earlier name.
std::map<Value, std::string_view> look_alikes_among(std::span<const std::string_view> names,
                                                    const AuditedPolicy& audited) {
  std::map<Value, std::string_view> found;
  std::array<boost::unordered_flat_map<std::string, std::string_view>, 2> firsts;
  for (const std::string_view name : names) {
    audited.budget().spend(2);
    for (auto* first = firsts.begin(); std::string& skeleton : engine::skeletons_of(name)) {
      if (const auto [earlier, is_new] = (first++)->try_emplace(std::move(skeleton), name);
          !is_new) {
        found.emplace(audited.pool().find_string(name).value_or(Value()), earlier->second);
      }
    }
  }
  return found;
}

}  // namespace

void find_look_alikes(LintContext& context) {
  const AuditedPolicy& audited = context.audited;
  const policy::Policy& checked = audited.policy();
  auto principals = look_alikes_among(authz::mentioned_principals(checked, {}, ""), audited);
  auto roles = look_alikes_among(authz::mentioned_roles(checked), audited);
  policy::Statement scratch;
  for (const StatementId id : checked.statements.ids()) {
    if (principals.empty() && roles.empty()) {
      return;
    }
    const auto report = [&](auto& pending, Value name, engine::Span span) {
      if (const auto entry =
              name.is_string() ? pending.extract(name) : decltype(pending.extract(name))()) {
        context.report(Rule::look_alike_name,
                       checked.statements.is_plain(id) ? context.span_of(id) : span,
                       fmt::format("{} looks like {}, but is another name",
                                   spelled_out(audited.text(name)), spelled_out(entry.mapped())),
                       "names compare byte for byte, so spell both the same way");
      }
    };
    const policy::Statement& statement = checked.statements.get(id, scratch);
    for_each_leaf(statement, [&](const policy::Expression& leaf) {
      report(principals, leaf.value, leaf.span);
    });
    report(roles, statement.role, statement.span);
    for_each_step(statement.body,
                  [&](const policy::Step& step) { report(roles, step.role, step.span); });
  }
}

}  // namespace rtcheck::audit
