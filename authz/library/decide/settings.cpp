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

Cause cause_of(engine::UnknownCause cause) {
  switch (cause) {
    case engine::UnknownCause::recursion_bound:
    case engine::UnknownCause::product_bound: return Cause::bound;
    case engine::UnknownCause::undefined: return Cause::undefined;
    case engine::UnknownCause::budget: return Cause::budget;
    case engine::UnknownCause::deadline: return Cause::deadline;
    case engine::UnknownCause::cancelled: return Cause::cancelled;
    case engine::UnknownCause::number_too_large: return Cause::number_too_large;
  }
  return Cause::internal_error;
}

}  // namespace rtcheck::authz
