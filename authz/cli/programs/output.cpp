#include "authz/cli/programs/output.hpp"

#include <fmt/core.h>

namespace rtcheck::cli {

std::string_view cause_of(const engine::Shortfall& shortfall) {
  if (!shortfall.rejection.empty()) {
    return "internal_error";
  }
  switch (shortfall.doubt) {
    case engine::Doubt::recursion_bound:
    case engine::Doubt::product_bound: return "bound";
    case engine::Doubt::undefined: return shortfall.rests_on_input ? "input" : "undefined";
    case engine::Doubt::budget: return "budget";
    case engine::Doubt::deadline:
    case engine::Doubt::cancelled: return "cancelled";
    case engine::Doubt::number_too_large: break;
  }
  return "number_too_large";
}

std::string shortfall_text(const engine::Shortfall& shortfall, const Options& options) {
  const std::string_view cause = cause_of(shortfall);
  if (cause == "internal_error") {
    return shortfall.rejection + "; this is a fault in rtcheck, so please report it";
  }
  if (cause == "bound") {
    return fmt::format("the bound {} cut off values that may matter; lower it (--bound){}",
                       shortfall.bound.limit(),
                       options.textbook ? ", or leave out --textbook" : "");
  }
  if (cause == "input") {
    return "the answer may depend on what an input relation holds";
  }
  if (cause == "undefined") {
    return "the answer may rest on a cycle through `not`, or on an open item of an open list";
  }
  if (cause == "budget") {
    return fmt::format("the budget of {} steps was not enough; raise it (--budget)",
                       options.budget);
  }
  return cause == "cancelled" ? "interrupted before the bounds met"
                              : "a value grew too large to compute with";
}

void write_constant(authz::JsonWriter& writer, engine::Value constant,
                    const engine::ValuePool& pool) {
  writer.value(
      authz::RawJson{constant == engine::Value::absent() ? "null" : literal_text(constant, pool)});
}

}  // namespace rtcheck::cli
