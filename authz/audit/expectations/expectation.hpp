#pragma once

#include "authz/audit/queries/example.hpp"

namespace rtcheck::audit {

/// A line of a `.rttest` file, such as `permit Acme.pay Ben with amount = 5000`.
struct Expectation {
  Verdict verdict;
  Example example;
  std::string file;
  std::size_t line;
  std::string text;
};

/// Throws InputError, also for a role, an attribute or a parameter that the policy has never heard
/// of: a denial would be expected in vain.
std::vector<Expectation> read_expectations(std::vector<Source> files,
                                           const authz::Decider& decider);

}  // namespace rtcheck::audit
