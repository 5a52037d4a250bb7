#include "engine/constraint/pattern.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>

namespace rtcheck::engine {
namespace {

/// Runs all patterns side by side. A state marks the positions that the text so far can reach
/// in the patterns laid end to end, each followed by one accepting position.
class PatternAutomaton {
 public:
  using State = std::vector<bool>;

  explicit PatternAutomaton(std::span<const PatternTest> tests) : tests_(tests) {}

  [[nodiscard]] State start() const {
    State state;
    for (const PatternTest& test : tests_) {
      state.push_back(true);
      state.resize(state.size() + test.pattern.size());
    }
    return skipping_stars(std::move(state));
  }

  [[nodiscard]] State after(State state, std::string_view character) const {
    for (const char byte : character) {
      State next(state.size());
      for_each_position([&](std::size_t position, char expected) {
        if (state[position] && (expected == '*' || expected == byte)) {
          next[expected == '*' ? position : position + 1] = true;
        }
      });
      state = skipping_stars(std::move(next));
    }
    return state;
  }

  [[nodiscard]] bool accepts(const State& state) const {
    std::size_t end = 0;
    return std::ranges::all_of(tests_, [&](const PatternTest& test) {
      end += test.pattern.size() + 1;
      return state[end - 1] == test.matches;
    });
  }

 private:
  void for_each_position(const auto& visit) const {
    std::size_t position = 0;
    for (const PatternTest& test : tests_) {
      for (const char expected : test.pattern) {
        visit(position++, expected);
      }
      ++position;
    }
  }

  [[nodiscard]] State skipping_stars(State state) const {
    for_each_position([&](std::size_t position, char expected) {
      if (state[position] && expected == '*') {
        state[position + 1] = true;
      }
    });
    return state;
  }

  std::span<const PatternTest> tests_;
};

/// The patterns' own characters, after one that none of them names. That one is `*` itself as
/// a last resort, and stands for all the others: a string that has it can be made longer.
std::vector<std::string_view> alphabet_of(std::span<const PatternTest> tests) {
  std::set<std::string_view> named;
  for (const PatternTest& test : tests) {
    for (std::string_view rest = test.pattern; !rest.empty();) {
      std::size_t length = 1;
      while (length < rest.size() && (static_cast<unsigned char>(rest[length]) & 0xC0U) == 0x80U) {
        ++length;
      }
      named.insert(rest.substr(0, length));
      rest.remove_prefix(length);
    }
  }
  named.erase("*");
  std::string_view spare = "xyzqwkj*";
  while (named.contains(spare.substr(0, 1))) {
    spare.remove_prefix(1);
  }
  std::vector<std::string_view> alphabet{spare.substr(0, 1)};
  alphabet.insert(alphabet.end(), named.begin(), named.end());
  return alphabet;
}

}  // namespace

bool matches_pattern(std::string_view text, std::string_view pattern) {
  const std::size_t first_star = pattern.find('*');
  if (first_star == std::string_view::npos) {
    return text == pattern;
  }
  if (!text.starts_with(pattern.substr(0, first_star))) {
    return false;
  }
  text.remove_prefix(first_star);
  pattern.remove_prefix(first_star + 1);
  for (std::size_t star = pattern.find('*'); star != std::string_view::npos;
       star = pattern.find('*')) {
    const std::size_t found = text.find(pattern.substr(0, star));
    if (found == std::string_view::npos) {
      return false;
    }
    text.remove_prefix(found + star);
    pattern.remove_prefix(star + 1);
  }
  return text.ends_with(pattern);
}

// Breadth first. Strings that reach one state have the same continuations, so `wanted` of them
// are enough.
std::vector<std::string> strings_passing(std::span<const PatternTest> tests, std::size_t wanted,
                                         Budget& budget) {
  const PatternAutomaton automaton(tests);
  const std::vector<std::string_view> alphabet = alphabet_of(tests);
  std::map<PatternAutomaton::State, std::size_t> visits;
  std::deque<std::pair<PatternAutomaton::State, std::string>> queue{{automaton.start(), ""}};
  std::vector<std::string> found;
  for (; !queue.empty() && found.size() < wanted; queue.pop_front()) {
    const auto& [state, text] = queue.front();
    if (automaton.accepts(state)) {
      found.push_back(text);
    }
    for (const std::string_view character : alphabet) {
      budget.spend(4 + ((state.size() + text.size()) / 8));
      PatternAutomaton::State next = automaton.after(state, character);
      if (++visits[next] <= wanted) {
        queue.emplace_back(std::move(next), text + std::string(character));
      }
    }
  }
  return found;
}

}  // namespace rtcheck::engine
