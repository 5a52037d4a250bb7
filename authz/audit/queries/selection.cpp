#include "authz/audit/queries/selection.hpp"

#include "authz/support/diagnostics.hpp"
#include "engine/constraints/pattern.hpp"
#include "engine/text/encoding.hpp"
#include "policy/syntax/parser.hpp"
#include "policy/syntax/scope.hpp"

namespace rtcheck::audit {

Selection Selection::read(const std::string& text, const policy::Policy& checked) {
  engine::Sources sources;
  const engine::FileId file = sources.add("<role>", text);
  engine::Diagnostics found;
  policy::Parser parser(file, sources.text(file), found);
  Selection selection{.written = engine::printable(text)};
  if (check_characters(sources, file, found) && parser.parse_role_selection()) {
    engine::ValuePool pool(&checked.pool);
    const policy::ParameterLookup no_parameters;
    const policy::Scope scope(pool, no_parameters, found);
    const std::vector<policy::Node> parts = policy::Node(parser.tree()).children();
    selection.owner = pool.text(checked.canonical(scope.name(parts[0])));
    selection.is_pattern = parts[0].kind() == policy::NodeKind::everyone ||
                           parts[0].kind() == policy::NodeKind::every_of_type;
    if (parts.size() > 1) {
      selection.name = pool.text(scope.name(parts[1]));
    }
  }
  if (found.error_count() > 0) {
    std::vector<Diagnostic> errors;
    authz::publish(std::move(found), sources, errors);
    throw InputError(std::move(errors));
  }
  return selection;
}

std::vector<Selection> Selection::read_all(std::span<const std::string> texts,
                                           const policy::Policy& checked) {
  std::vector<Selection> all;
  for (const std::string& text : texts) {
    all.push_back(read(text, checked));
  }
  return all;
}

bool Selection::has(std::string_view role_owner, std::string_view role) const {
  return has_name(role) &&
         (is_pattern ? engine::matches_pattern(role_owner, owner) : role_owner == owner);
}

bool Selection::is_defined_in(AuditedPolicy& audited) const {
  const policy::RoleIndex& index = audited.index();
  // A pattern matches its own text, so that text can serve as a sample owner.
  const Value one_owner = audited.name(owner);
  return std::ranges::any_of(std::views::keys(audited.policy().names->roles), [&](Value role) {
    const auto is_chosen = [&](Value other) {
      return has(audited.text(other), audited.text(role));
    };
    return has_name(audited.text(role)) &&
           (owner == "*" && is_pattern
                ? audited.policy().names->roles.at(role).is_known
                : index.is_defined({.owner = one_owner, .name = role}, audited.pool()) ||
                      (is_pattern && std::ranges::any_of(index.owners_of(role), is_chosen)));
  });
}

void require_defined(std::span<const Selection> selections,
                     std::initializer_list<AuditedPolicy*> policies) {
  for (const Selection& selection : selections) {
    if (std::ranges::none_of(
            policies, [&](AuditedPolicy* audited) { return selection.is_defined_in(*audited); })) {
      throw InputError("no statement defines a role like `" + selection.written + '`',
                       "write `Owner.role`, `Owner`, `type:*.role` or `*.role`");
    }
  }
}

bool any_has(std::span<const Selection> selections, std::string_view owner, std::string_view role) {
  return std::ranges::any_of(selections,
                             [&](const Selection& each) { return each.has(owner, role); });
}

}  // namespace rtcheck::audit
