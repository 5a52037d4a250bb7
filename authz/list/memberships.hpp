#pragma once

#include "authz/decide/decider.hpp"

namespace rtcheck::authz {

// As `Policy::members` and `Policy::roles` describe them.
/// A `written_role`, in policy syntax, takes the place of the request's owner and role.
Memberships members_of(const Decider& decider, Request request, const Options& options,
                       std::optional<std::string_view> written_role = std::nullopt);
Memberships roles_of(const Decider& decider, Request request, const Options& options);

/// Whom an entry stands for, such as `Ann` or `every user except user:bo`. The name is the open
/// one.
std::string holders_text(std::string_view name, const std::optional<Wildcard>& wildcard);

}  // namespace rtcheck::authz
