#pragma once

#include <span>

#include "authz/service/store/base_policy.hpp"

namespace rtcheck::store {

/// Those of the later policy that the earlier one lacks.
std::vector<Diagnostic> new_warnings(const Policy& before, const Policy& after);

/// Warns of an added entry that bans no one, unless one of the `given` warnings points at it. A
/// policy reports such a slip only once, but each writer must learn of it.
std::optional<Diagnostic> ineffective_addition(std::string_view entry, const Policy& after,
                                               bool is_unread, std::span<const Diagnostic> given);

/// For an entry that was removed, if the policy still has its statement: in a file, or in an entry
/// that spells a key by its name or the other way round.
std::optional<Diagnostic> remaining_copy(std::string_view entry, const Policy& after);

}  // namespace rtcheck::store
