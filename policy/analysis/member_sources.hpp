#pragma once

#include <boost/container/small_vector.hpp>

#include "policy/syntax/role.hpp"

namespace rtcheck::policy {

/// Where a statement gets its members from. Of an intersection one side is enough, and the other
/// conditions only take members away.
struct MemberSources {
  /// Memberships of `this`.
  boost::container::small_vector<const Formula*, 2> roles{};
  /// Literals, parameters, lists among them, and the owner's variable.
  boost::container::small_vector<const Expression*, 2> names{};
  /// Others may be members too.
  bool is_open = false;
};

MemberSources member_sources_of(const Statement& statement);

}  // namespace rtcheck::policy
