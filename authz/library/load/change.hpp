#pragma once

#include <optional>

#include "authz/library/load/loaded_policy.hpp"

namespace rtcheck::authz {

struct Changed {
  /// Null if there is any error.
  std::unique_ptr<const LoadedPolicy> policy{};
  /// Nullopt if the original policy's diagnostics still apply.
  std::optional<std::vector<Diagnostic>> diagnostics{};
};

/// The original must have no tokens. Usually the result shares the original's memory and keeps a
/// list of its own changes. It is rebuilt from text when that list grows long, or when the change
/// could affect the policy's static checks.
Changed apply_change(const LoadedPolicy& original, const Change& change);

bool has_statement(const LoadedPolicy& loaded, const PlainStatement& statement);

}  // namespace rtcheck::authz
