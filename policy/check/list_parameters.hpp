#pragma once

#include <span>

#include "policy/check/policy.hpp"
#include "policy/syntax/role.hpp"

namespace rtcheck::policy {

/// `x in a.b` parses as a role. Where `a.b` is a declared list, this makes it `a.b contains x`. It
/// warns where any other role is written like a parameter.
void resolve_list_tests(Statement& statement, const Policy& policy, Diagnostics& diagnostics);

/// The types that the items of list parameters must have.
///
/// In `not (some ?p: ports contains ?p and ?p < 1024)` the variable is an int, so it would pass
/// over the item "22", and the negation would hold. Such an item is an error in the requests that
/// depend on that negation.
struct ItemTypes {
  struct Demand {
    ParameterId list;
    Sorts sorts;
    /// The roles that depend on such a variable under a negation, each with its place.
    std::map<Role, Span> roles;

    /// Null unless the role is among them. Its owner and its name may each be unbound, for any.
    [[nodiscard]] const Span* place_for(Role role) const;
  };

  std::vector<Demand> demands;
};

/// Sets `policy.names->item_types`, once the policy has these further statements.
void infer_item_types(std::span<const Statement> added, Policy& policy);

}  // namespace rtcheck::policy
