#include "authz/library/decide/settings.hpp"

#include <fmt/core.h>

namespace rtcheck::authz {

void check_options(const Options& options, std::vector<Diagnostic>& diagnostics) {
  if (options.bound && (*options.bound >= 0 || *options.bound < engine::Bound::deepest)) {
    diagnostics.push_back(
        {.message = fmt::format("the bound must be from {} to -1", engine::Bound::deepest),
         .hint = "it is a negative number, such as -30"});
  }
}

Cause cause_of(engine::Doubt doubt) {
  switch (doubt) {
    case engine::Doubt::recursion_bound:
    case engine::Doubt::product_bound: return Cause::bound;
    case engine::Doubt::undefined: return Cause::undefined;
    case engine::Doubt::budget: return Cause::budget;
    case engine::Doubt::deadline: return Cause::deadline;
    case engine::Doubt::cancelled: return Cause::cancelled;
    case engine::Doubt::number_too_large: return Cause::number_too_large;
  }
  return Cause::internal_error;
}

}  // namespace rtcheck::authz
