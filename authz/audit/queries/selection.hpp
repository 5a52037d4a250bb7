#pragma once

#include <span>

#include "authz/audit/queries/audited_policy.hpp"

namespace rtcheck::audit {

/// Roles as a command names them: `Acme.pay`, all of an owner (`Acme`), or those of many (`doc:*`,
/// `doc:*.view`, `*.view`).
struct Selection {
  /// Throws InputError.
  static Selection read(const std::string& text, const policy::Policy& checked);

  static std::vector<Selection> read_all(std::span<const std::string> texts,
                                         const policy::Policy& checked);

  [[nodiscard]] bool has_name(std::string_view role) const { return !name || *name == role; }
  [[nodiscard]] bool has(std::string_view role_owner, std::string_view role) const;
  /// Whether a statement may define one of its roles.
  [[nodiscard]] bool is_defined_in(AuditedPolicy& audited) const;

  std::string written;
  std::string owner{};
  bool is_pattern = false;
  std::optional<std::string> name{};
};

/// Throws InputError for a selection that none of the policies defines. Otherwise a misspelt
/// selection would look like roles with nothing to report.
void require_defined(std::span<const Selection> selections,
                     std::initializer_list<AuditedPolicy*> policies);

bool any_has(std::span<const Selection> selections, std::string_view owner, std::string_view role);

}  // namespace rtcheck::audit
