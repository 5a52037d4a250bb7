#include "authz/command/programs/output.hpp"

#include <fmt/core.h>
#include "authz/library/decide/settings.hpp"

namespace rtcheck::cli {

std::string_view cause_of(const engine::Shortfall& shortfall) {
  if (!shortfall.rejection.empty()) {
    return "internal_error";
  }
  return shortfall.doubt == engine::Doubt::undefined && shortfall.rests_on_input
             ? "input"
             : to_string(authz::cause_of(shortfall.doubt));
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
