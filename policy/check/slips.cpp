#include "policy/check/slips.hpp"

#include "policy/check/address_ranges.hpp"
#include "policy/check/attributes.hpp"
#include "policy/check/time_units.hpp"

namespace rtcheck::policy {

void warn_of_slips(std::span<const Statement> statements, const Policy& policy,
                   Diagnostics& diagnostics) {
  for (const auto check : {check_attributes, check_address_ranges, check_time_units}) {
    const std::size_t before = diagnostics.size();
    // The latest first, so that what was just added to a policy is never the one left out.
    for (const Statement& statement : std::views::reverse(statements)) {
      if (diagnostics.size() - before < max_slip_warnings) {
        check(statement, policy, diagnostics);
      }
    }
  }
}

}  // namespace rtcheck::policy
