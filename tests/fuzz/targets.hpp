#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>

#include "rtcheck/rtcheck.hpp"

/// Each takes any bytes, and throws if it finds a fault. `inputs` has a folder for each.
namespace rtcheck::fuzz {

void policies(std::string_view input);
/// What follows a line `?` is the query.
void datalog(std::string_view input);
void automata(std::string_view input);
void goto_programs(std::string_view input);
/// As a line of a batch, an AuthZEN body, a written role and expectations, on `policy.rt`.
void requests(std::string_view input);
/// As a token, and signed by a real key as a payload, a header and statements.
void credentials(std::string_view input);
/// Against `policy.rt`.
void proofs(std::string_view input);
/// Generates a policy from the bytes, and compares its verdicts with the naive evaluator's.
void evaluation(std::string_view input);

inline std::map<std::string, void (*)(std::string_view)> targets() {
  return {{"policies", policies},  {"datalog", datalog},      {"automata", automata},
          {"goto", goto_programs}, {"requests", requests},    {"credentials", credentials},
          {"proofs", proofs},      {"evaluation", evaluation}};
}

inline constexpr std::uint64_t fuzzing_budget = 20'000;

inline void require(bool holds, const std::string& otherwise) {
  if (!holds) {
    throw std::logic_error(otherwise);
  }
}

inline void require_no_internal_error(const Answer& answer) {
  if (answer.cause == Cause::internal_error) {
    throw std::logic_error(answer.diagnostics.back().message);
  }
}

}  // namespace rtcheck::fuzz
