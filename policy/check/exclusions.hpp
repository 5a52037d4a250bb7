#pragma once

#include <set>

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// Identifies one step of a role in a statement by its source position.
struct Place {
  FileId file;
  std::uint32_t offset;

  explicit Place(const Step& step) : file(step.span.file), offset(step.span.begin) {}
  friend auto operator<=>(const Place&, const Place&) = default;
};

/// The steps that some exclusion depends on, directly or through other roles.
std::set<Place> steps_behind_exclusions(const Policy& policy);

bool has_exclusion(const Policy& policy);

}  // namespace rtcheck::policy
