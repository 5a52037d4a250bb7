#pragma once

#include "authz/audit/diff/policy_diff.hpp"

namespace rtcheck::audit {

/// `equivalent`, `narrower`, `wider`, `incomparable` or `unknown`.
constexpr std::string_view diff_verdict(ByDirection<bool> is_found,
                                        ByDirection<bool> is_ruled_out) {
  if (!(is_found.gain || is_ruled_out.gain) || !(is_found.loss || is_ruled_out.loss)) {
    return "unknown";
  }
  if (is_found.gain) {
    return is_found.loss ? "incomparable" : "wider";
  }
  return is_found.loss ? "narrower" : "equivalent";
}

}  // namespace rtcheck::audit
