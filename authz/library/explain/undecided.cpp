#include "authz/library/explain/undecided.hpp"

#include <fmt/format.h>

#include "engine/text/unicode.hpp"

namespace rtcheck::authz {

std::string conditional_text(const Answer& answer) {
  const std::string missing = fmt::format("missing: {}\n", fmt::join(answer.missing, ", "));
  if (answer.condition.empty()) {
    return missing +
           "the remaining condition was not found within the limits; give the values, or raise the "
           "budget (--budget)\n";
  }
  if (answer.condition_is_exact) {
    return missing + (answer.condition == "true"
                          ? "permitted for any values, once they are given\n"
                          : fmt::format("permitted if: {}\n", engine::printable(answer.condition)));
  }
  return missing +
         (answer.condition == "true"
              ? "no values can be ruled out before they are given\n"
              : fmt::format("permitted only if: {}\n", engine::printable(answer.condition)));
}

std::string unknown_text(const engine::Outcome& outcome, const Options& options,
                         const policy::Policy& checked) {
  const std::string_view deepen =
      options.bound || options.textbook
          ? "lower the bound (--bound), or let it deepen by leaving out --bound and --textbook"
          : "the bound can go no deeper; limit the values in the policy";
  switch (outcome.cause) {
    case engine::UnknownCause::recursion_bound:
      return fmt::format("the bound {} cut off values that may matter\n{}\n", outcome.bound.limit(),
                         deepen);
    case engine::UnknownCause::product_bound:
      return fmt::format("a product of open values was searched only within the bound {}\n{}\n",
                         outcome.bound.limit(), deepen);
    case engine::UnknownCause::undefined:
      return "the membership is undefined: it rests on a cycle through `except` or `not`\n" +
             (outcome.cycle == engine::none<engine::Origin>
                  ? ""
                  : "  such as " + checked.cite(static_cast<policy::StatementId>(outcome.cycle)) +
                        '\n') +
             "no budget or bound will settle it; break the cycle in the policy\n";
    case engine::UnknownCause::budget:
      return fmt::format("the budget of {} steps ran out at the bound {}\nraise it (--budget)\n",
                         options.budget, outcome.bound.limit());
    case engine::UnknownCause::deadline: return "the deadline passed\nallow more time\n";
    case engine::UnknownCause::cancelled: return "the request was cancelled\n";
    case engine::UnknownCause::number_too_large:
      return fmt::format(
          "a value grew past {} bits\nthis limit is fixed; limit the values in the policy\n",
          engine::max_integer_bits);
  }
  return {};
}

}  // namespace rtcheck::authz
