#pragma once

#include <rapidcheck.h>

#include <string>
#include <vector>

#include "tests/naive/evaluate.hpp"
#include "tests/naive/generate.hpp"
#include "tests/support/asking.hpp"

namespace rtcheck::test {

inline constexpr std::uint64_t quick_budget = 500'000;

/// One membership to ask about, by the naive model's indexes.
struct Probe {
  int owner = 0;
  int role = 0;
  int member = 0;
  std::optional<int> n{};

  [[nodiscard]] std::string role_text() const;
  [[nodiscard]] std::string member_text() const;
  /// `unknown` where the model leaves it undefined.
  [[nodiscard]] Verdict truth_in(const naive::Model& model) const;
};

/// A random policy with random parameters, and its meaning.
struct Scenario {
  /// Draws from the generators of the property that is running.
  static Scenario draw(decltype(&naive::generate_policy) generate = naive::generate_policy);

  naive::Policy policy;
  std::string text;
  naive::Values parameters;
  naive::Model model;
};

/// A few generated policies are too dense to answer quickly, and are discarded.
Answer answer_or_discard(const Asked& ask, const Probe& probe, const With& with,
                         Explain detail = Explain::nothing);

With request_values(const naive::Values& parameters);

/// Every role of the named principals and of two others, for each of them.
std::vector<Probe> all_probes();
/// A few of those, most of them for roles that are not plainly empty.
std::vector<Probe> draw_probes(const Scenario& scenario, std::size_t count);

std::uint32_t draw_seed();
std::size_t draw_below(std::size_t count);

/// Fails the property, naming the probe, unless the two agree.
void require_verdict(Verdict found, Verdict expected, const Probe& probe);

}  // namespace rtcheck::test
