#pragma once

#include <functional>
#include "authz/library/decide/decider.hpp"

namespace rtcheck::authz {

/// Limits a listing of named members to `most` entries. A listing with a wildcard is not limited,
/// since the wildcard needs all its exceptions.
struct Excerpt {
  std::size_t most = 0;
  /// Output: how many possible members were left undecided.
  std::size_t untried = 0;
};

using EntryFilter = std::function<bool(const Membership&)>;

// As `Policy::members` and `Policy::roles` describe them.
/// A `written_role`, in policy syntax, takes the place of the request's owner and role.
Memberships members_of(const Decider& decider, Request request, const Options& options,
                       std::optional<std::string_view> written_role = std::nullopt,
                       Excerpt* excerpt = nullptr);
Memberships roles_of(const Decider& decider, Request request, const Options& options,
                     const EntryFilter& is_wanted = {});

/// As `Policy::wildcards` describes it.
Memberships wildcards_of(const Decider& decider, const Search& search, const Options& options);

/// Describes whom an entry covers, such as `Ann` or `every user except user:bo`. `name` is the
/// entry's member, or its owner in a list of roles.
std::string holders_text(std::string_view name, const std::optional<Wildcard>& wildcard);

}  // namespace rtcheck::authz
