#pragma once

#include <optional>

#include "authz/library/load/loaded_policy.hpp"

namespace rtcheck::authz {

struct Changed {
  /// Null if there is any error.
  std::unique_ptr<const LoadedPolicy> policy{};
  /// Nothing if those of the original still stand.
  std::optional<std::vector<Diagnostic>> diagnostics{};
};

/// The original must have no tokens. Usually the result shares the original's memory, and lists its
/// own changes beside it. It is read anew from its text when those have piled up, or when the
/// checks of a policy could be affected.
Changed apply_change(const LoadedPolicy& original, const Change& change);

bool has_statement(const LoadedPolicy& loaded, const PlainStatement& statement);

}  // namespace rtcheck::authz
