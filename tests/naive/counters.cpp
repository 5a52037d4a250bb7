#include "tests/naive/counters.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <random>
#include <utility>

namespace naive {
namespace {

constexpr std::array counter_names{"x", "y", "z"};

class Dice {
 public:
  explicit Dice(std::uint32_t seed) : engine_(seed) {}

  int between(int low, int high) {
    return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1));
  }
  std::size_t counter() { return engine_() % counter_count; }

  Guard guard(Constraints constraints) {
    constexpr std::array comparisons{"<", "<", "<=", ">", ">=", ">=", "=", "!="};
    Guard result{.sum = {.constant = between(-4, 4)},
                 .comparison = comparisons.at(engine_() % comparisons.size())};
    for (int terms = between(1, constraints == Constraints::addition ? 2 : 3); terms > 0; --terms) {
      const int size = constraints == Constraints::linear && between(0, 3) == 0 ? 2 : 1;
      result.sum.factors.at(counter()) = between(0, 1) == 0 ? size : -size;
    }
    return result;
  }

  CounterRule rule(Constraints constraints) {
    CounterRule result{.from = between(0, 1) * between(0, state_count - 1)};
    result.to = between(0, 1) == 0 ? result.from : between(0, state_count - 1);
    for (int guards = between(0, 2); guards > 0; --guards) {
      result.guards.push_back(guard(constraints));
    }
    for (std::size_t i = 0; i < counter_count; ++i) {
      Sum& update = result.updates.at(i);
      const int kind = between(0, 15);
      update.factors.at(kind == 0 ? counter() : i) = kind == 1 ? 0 : 1;
      update.constant = kind < 9 ? between(-2, 3) : 0;
      update.factors.at(counter()) += kind == 2 && constraints == Constraints::linear ? 1 : 0;
      result.slack.at(i) = kind == 3 ? between(1, 2) : 0;
    }
    return result;
  }

 private:
  std::mt19937 engine_;
};

std::vector<Counters> successors(const CounterRule& rule, const Counters& values) {
  std::vector<Counters> all(1);
  for (std::size_t i = 0; i < counter_count; ++i) {
    for (Counters next : std::exchange(all, {})) {
      for (int more = 0; more <= rule.slack.at(i); ++more) {
        next.at(i) = rule.updates.at(i).at(values) + more;
        all.push_back(next);
      }
    }
  }
  return all;
}

}  // namespace

int Sum::at(const Counters& values) const {
  return std::inner_product(factors.begin(), factors.end(), values.begin(), constant);
}

std::string Sum::text() const {
  std::string text = std::to_string(constant);
  for (std::size_t i = 0; i < counter_count; ++i) {
    text += factors.at(i) == 0 ? "" : " + " + std::to_string(factors.at(i)) + counter_names.at(i);
  }
  return text;
}

bool Guard::holds(const Counters& values) const {
  const int value = sum.at(values);
  if (value == 0) {
    return comparison.ends_with('=') && comparison != "!=";
  }
  return comparison == "!=" || comparison.starts_with(value < 0 ? '<' : '>');
}

std::string CounterSystem::text(const std::string& extra) const {
  std::string text = "S0(0, 0, 0).\nS1(x, y, z) :- 0 = 1.\nS2(x, y, z) :- 0 = 1.\n";
  for (const CounterRule& rule : rules) {
    text += 'S' + std::to_string(rule.to) + "(x', y', z') :- S" + std::to_string(rule.from) +
            "(x, y, z)" + extra;
    for (const Guard& guard : rule.guards) {
      text += ", " + guard.text();
    }
    for (std::size_t i = 0; i < counter_count; ++i) {
      const std::string next = counter_names.at(i) + std::string("'");
      text += ", 0 <= " + next + " - (" + rule.updates.at(i).text() +
              ") <= " + std::to_string(rule.slack.at(i));
      text += fence == 0
                  ? ""
                  : ", " + std::to_string(-fence) + " <= " + next + " <= " + std::to_string(fence);
    }
    text += ".\n";
  }
  return text;
}

std::array<std::set<Counters>, state_count> CounterSystem::enumerate(int radius) const {
  std::array<std::set<Counters>, state_count> reached;
  for (std::vector<std::pair<int, Counters>> pending(1); !pending.empty();) {
    const auto [state, values] = pending.back();
    pending.pop_back();
    if (std::ranges::any_of(values, [&](int value) { return std::abs(value) > radius; }) ||
        !reached.at(static_cast<std::size_t>(state)).insert(values).second) {
      continue;
    }
    for (const CounterRule& rule : rules) {
      const auto holds = [&at = values](const Guard& guard) { return guard.holds(at); };
      if (rule.from == state && std::ranges::all_of(rule.guards, holds)) {
        for (const Counters& next : successors(rule, values)) {
          pending.emplace_back(rule.to, next);
        }
      }
    }
  }
  return reached;
}

CounterSystem generate_counters(const std::vector<std::uint32_t>& seeds, Constraints constraints,
                                int fence) {
  CounterSystem system{.rules = {}, .fence = fence};
  for (const std::uint32_t seed : seeds) {
    system.rules.push_back(Dice(seed).rule(constraints));
  }
  return system;
}

Guard generate_guard(std::uint32_t seed, Constraints constraints) {
  return Dice(seed).guard(constraints);
}

}  // namespace naive
