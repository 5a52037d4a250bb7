#include "authz/command/programs/output.hpp"

#include <fmt/core.h>
#include "authz/library/decide/settings.hpp"

namespace rtcheck::cli {

std::string_view cause_of(const engine::Inconclusive& inconclusive) {
  if (!inconclusive.rejection.empty()) {
    return "internal_error";
  }
  return inconclusive.cause == engine::UnknownCause::undefined && inconclusive.rests_on_input
             ? "input"
             : to_string(authz::cause_of(inconclusive.cause));
}

std::string inconclusive_text(const engine::Inconclusive& inconclusive, const Options& options) {
  const std::string_view cause = cause_of(inconclusive);
  if (cause == "internal_error") {
    return inconclusive.rejection + "; this is a fault in rtcheck, so please report it";
  }
  if (cause == "bound") {
    return fmt::format("the bound {} cut off values that may matter; lower it (--bound){}",
                       inconclusive.bound.limit(),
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
