#pragma once

#include <boost/unordered/unordered_flat_map.hpp>

#include "policy/syntax/ast.hpp"

namespace rtcheck::authz {

/// Tells the checker which part of a long `Ann | Ben | ...` to try first, so that listing the
/// members does not read all of it for each. It is only a hint, and is not trusted.
class NamedChoices {
 public:
  /// Null unless the choice is long, and a part of it names the member. It must outlast this.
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
