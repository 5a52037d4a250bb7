#pragma once

#include <boost/container/small_vector.hpp>

#include "policy/syntax/role.hpp"

namespace rtcheck::policy {

/// Where a statement gets its members from, as an over-approximation. One side of an intersection
/// is enough, since the other side and the conditions only remove members.
struct MemberSources {
  /// The membership formulas whose member is `this`.
  boost::container::small_vector<const Formula*, 2> roles{};
  /// Expressions that name members: literals, parameters (including lists) and the owner variable.
  boost::container::small_vector<const Expression*, 2> names{};
  /// True if members may also come from outside these sources, as with `*`.
  bool is_open = false;
};

MemberSources member_sources_of(const Statement& statement);

}  // namespace rtcheck::policy
