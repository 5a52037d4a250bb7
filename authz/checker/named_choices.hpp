#pragma once

#include <boost/unordered/unordered_flat_map.hpp>

#include "policy/syntax/ast.hpp"

namespace rtcheck::authz {

/// Tells the checker which branch of a long `Ann | Ben | ...` to try first, so that listing the
/// members does not scan the whole union for each one. This is only a hint, and is not trusted.
class NamedChoices {
 public:
  /// The branch that names the member. Null if there is none, or the union is short. `choice` must
  /// outlive this object.
  const policy::Formula* part_for(const policy::Formula& choice, engine::Value member) {
    constexpr std::size_t max_scanned = 64;
    return choice.parts.size() > max_scanned ? look_up(choice, member) : nullptr;
  }

 private:
  using Parts = boost::unordered_flat_map<engine::Value, const policy::Formula*>;

  const policy::Formula* look_up(const policy::Formula& choice, engine::Value member);

  boost::unordered_flat_map<const policy::Formula*, Parts> choices_;
};

}  // namespace rtcheck::authz
