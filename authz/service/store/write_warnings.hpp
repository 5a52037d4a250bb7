#pragma once

#include "authz/service/store/base_policy.hpp"

namespace rtcheck::store {

/// Those of the later policy that the earlier one lacks.
std::vector<Diagnostic> new_warnings(const Policy& before, const Policy& after);

/// For an entry that was added to a policy. A policy warns once of a misspelt role name, but each
/// writer must learn of it.
std::optional<Diagnostic> unread_addition(std::string_view entry, const Policy& before,
                                          bool is_known_unread);

/// For an entry that was removed, if the policy still has its statement: in a file, or in an entry
/// that spells a key by its name or the other way round.
std::optional<Diagnostic> remaining_copy(std::string_view entry, const Policy& after);

}  // namespace rtcheck::store
