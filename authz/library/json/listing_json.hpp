#pragma once

#include "authz/support/json/json_writer.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

enum class Listed : std::uint8_t { members, roles };

/// Writes the verdict and, for a wildcard, the principals that it covers.
void write_membership(JsonWriter& writer, const Membership& membership);

/// The verdict of a listing or a report.
constexpr std::string_view completeness(bool is_complete) {
  return is_complete ? "complete" : "incomplete";
}

/// One line, without its newline. docs/reference/audits.md lists the fields.
std::string listing_json(const Memberships& listing, Listed listed);

}  // namespace rtcheck::authz
