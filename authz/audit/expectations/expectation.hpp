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

/// Throws InputError. A role, attribute or parameter that the policy does not know is an error too,
/// since a `deny` expectation would then pass vacuously.
std::vector<Expectation> read_expectations(std::vector<Source> files,
                                           const authz::Decider& decider);

}  // namespace rtcheck::audit
