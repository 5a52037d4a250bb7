#include "authz/library/list/listing.hpp"

#include <algorithm>

#include "authz/library/list/mentioned.hpp"
#include "authz/library/list/open_request.hpp"
#include "policy/analysis/holder_search.hpp"
#include "policy/analysis/member_search.hpp"

namespace rtcheck::authz {
namespace {

/// Ends the page at its last permit, so that `after` does not reveal a name that is denied.
void end_at_last_permit(const Search& search, Listing& listing) {
  while (!listing.entries.empty() && listing.entries.back().verdict != Verdict::permit) {
    listing.entries.pop_back();
  }
  listing.after = listing.entries.empty() ? search.after : listing.entries.back().name;
}

/// The views live as long as `open_request` and `search`.
std::vector<std::string_view> names_to_try(
    const Search& search, OpenRequest& open_request,
    const std::optional<std::vector<engine::Value>>& reached) {
  const policy::Policy& checked = open_request.search_context().index.policy();
  if (search.open == Search::Open::role) {
    return mentioned_roles(checked);
  }
  if (!reached) {
    return mentioned_principals(
        checked, search.request.with,
        search.open == Search::Open::member ? search.request.owner : search.request.member);
  }
  std::vector<std::string_view> names;
  for (const engine::Value name : *reached) {
    names.push_back(open_request.pool().text(name));
  }
  return names;
}

void decide_in_order(const Search& search, OpenRequest& open_request,
                     std::vector<std::string_view> names, Listing& listing) {
  // A heap, since a page needs only the first of them in order.
  std::ranges::make_heap(names, std::greater());
  listing.after = search.after;
  for (std::size_t permits = 0; !names.empty(); names.pop_back()) {
    std::ranges::pop_heap(names, std::greater());
    open_request.request().*field_for(search.open) = names.back();
    const Verdict verdict = open_request.decide().verdict;
    if (verdict == Verdict::permit && permits++ == search.limit) {
      end_at_last_permit(search, listing);
      break;
    }
    // The next page starts with a name whose decision was cut short, even if this page is empty.
    const bool is_last = open_request.must_stop();
    if (is_last && verdict != Verdict::permit && verdict != Verdict::deny) {
      break;
    }
    if (verdict != Verdict::deny) {
      listing.entries.push_back({.name = std::string(names.back()), .verdict = verdict});
    }
    listing.after = names.back();
    if (is_last) {
      names.pop_back();
      break;
    }
  }
  listing.has_more = !names.empty();
}

}  // namespace

std::optional<std::vector<engine::Value>> reached_principals(Search::Open open,
                                                             OpenRequest& open_request) {
  try {
    if (open == Search::Open::member) {
      policy::MemberSearch search(open_request.search_context());
      const policy::PossibleMembers& members = search.members_by(open_request.goal(), {});
      return members.is_open ? std::nullopt : std::optional(members.names);
    }
    std::vector<engine::Value> owners;
    policy::HolderSearch search(open_request.search_context());
    for (const policy::Role role :
         search.roles_of(open_request.principal(open_request.request().member),
                         open_request.goal().body.path[0].role)) {
      if (owners.emplace_back(role.owner).is_unbound()) {
        return std::nullopt;
      }
    }
    return owners;
  } catch (const engine::Interrupted&) {
    return std::nullopt;
  }
}

Listing list(const Decider& decider, const Search& search, Options options,
             bool* may_have_wildcards) {
  try {
    options.explain = Explain::nothing;
    Request fixed = search.request;
    (fixed.*field_for(search.open)).clear();
    OpenRequest open_request(decider, std::move(fixed), std::move(options));
    Listing listing{.has_error = open_request.has_error()};
    if (!listing.has_error) {
      const bool lists_roles = search.open == Search::Open::role;
      const auto reached =
          lists_roles ? std::nullopt : reached_principals(search.open, open_request);
      if (may_have_wildcards != nullptr) {
        *may_have_wildcards = !lists_roles && !reached;
      }
      std::vector<std::string_view> names = names_to_try(search, open_request, reached);
      std::erase_if(names, [&](std::string_view name) {
        return (search.after && name <= *search.after) || (search.accepts && !search.accepts(name));
      });
      decide_in_order(search, open_request, std::move(names), listing);
    }
    listing.diagnostics = std::move(open_request.diagnostics());
    return listing;
  } catch (const std::exception& failure) {
    return failure_to_list<Listing>(failure);
  }
}

}  // namespace rtcheck::authz
