#pragma once

#include <array>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

/// Random counter systems, and their reachable states by plain enumeration.
namespace naive {

inline constexpr std::size_t counter_count = 3;
inline constexpr int state_count = 3;
using Counters = std::array<int, counter_count>;

struct Sum {
  Counters factors{};
  int constant = 0;

  [[nodiscard]] int at(const Counters& values) const;
  [[nodiscard]] std::string text() const;
};

/// Compares a sum with zero.
struct Guard {
  Sum sum;
  std::string comparison;

  [[nodiscard]] bool holds(const Counters& values) const;
  [[nodiscard]] std::string text() const { return sum.text() + ' ' + comparison + " 0"; }
};

struct CounterRule {
  int from = 0;
  int to = 0;
  std::vector<Guard> guards{};
  /// Each counter gets a value from its sum up to that plus its slack.
  std::array<Sum, counter_count> updates{};
  Counters slack{};
};

struct CounterSystem {
  std::vector<CounterRule> rules;
  /// If it is not zero, no rule lets a counter get further from zero than this.
  int fence = 0;

  /// The relations are S0, S1, ..., over x, y and z. Each body also gets the `extra` literals.
  [[nodiscard]] std::string text(const std::string& extra = "") const;
  /// What is reached without a counter getting further from zero than `radius`.
  [[nodiscard]] std::array<std::set<Counters>, state_count> enumerate(int radius) const;
};

enum class Constraints : std::uint8_t { addition, linear };

CounterSystem generate_counters(const std::vector<std::uint32_t>& seeds, Constraints constraints,
                                int fence);
Guard generate_guard(std::uint32_t seed, Constraints constraints);

}  // namespace naive
