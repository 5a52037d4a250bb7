#include "engine/constraints/pattern.hpp"

#include <algorithm>
#include <boost/dynamic_bitset.hpp>
#include <deque>
#include <map>
#include <set>

#include "engine/text/unicode.hpp"

namespace rtcheck::engine {
namespace {

/// Runs all patterns side by side. A state marks the positions that the text so far can reach
/// in the patterns laid end to end, each followed by one accepting position.
class PatternAutomaton {
 public:
  using State = boost::dynamic_bitset<>;

  explicit PatternAutomaton(std::span<const PatternTest> tests) {
    std::size_t size = 0;
    for (const PatternTest& test : tests) {
      size += test.pattern.size() + 1;
    }
    start_.resize(size);
    for (std::size_t position = 0; const PatternTest& test : tests) {
      const std::size_t first = position;
      start_.set(first);
      for (const char byte : test.pattern) {
        if (byte == '*') {
          stars_.push_back({.first = first, .position = position});
        } else {
          positions_.try_emplace(byte, size).first->second.set(position);
        }
        ++position;
      }
      ends_.push_back(position++);
    }
    settle(start_, start_);
  }

  [[nodiscard]] const State& start() const { return start_; }

  [[nodiscard]] State after(State state, std::string_view character) const {
    for (const char byte : character) {
      const auto expecting = positions_.find(byte);
      State next = expecting == positions_.end() ? State(state.size()) : state & expecting->second;
      next <<= 1;
      settle(next, state);
      state = std::move(next);
    }
    return state;
  }

  /// Whether each pattern matches in this state.
  [[nodiscard]] std::vector<bool> matches(const State& state) const {
    std::vector<bool> found;
    found.reserve(ends_.size());
    for (const std::size_t end : ends_) {
      found.push_back(state[end]);
    }
    return found;
  }

 private:
  struct Star {
    /// The first position of the star's pattern.
    std::size_t first;
    std::size_t position;
  };

  /// A star that was reached stays active, and may be skipped. It subsumes the earlier positions of
  /// its pattern, so those are cleared.
  void settle(State& next, const State& state) const {
    for (const auto [first, position] : stars_) {
      if (next[position] || state[position]) {
        next.set(position).set(position + 1).reset(first, position - first);
      }
    }
  }

  State start_;
  std::map<char, State> positions_;
  std::vector<Star> stars_;
  std::vector<std::size_t> ends_;
};

/// One character that no pattern names, and then the patterns' own. The first stands for all
/// unnamed characters, so a string that has it can be made longer. It is `*` as a last resort.
std::vector<std::string_view> alphabet_of(std::span<const PatternTest> tests) {
  std::set<std::string_view> named;
  for (const PatternTest& test : tests) {
    for (std::string_view rest = test.pattern; !rest.empty();) {
      std::size_t length = 1;
      while (length < rest.size() && is_continuation(rest[length])) {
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

/// Visits strings breadth first, until `visit` returns false. Strings that reach one state have the
/// same continuations, so `wanted` of them are enough.
void for_each_string(std::span<const PatternTest> tests, std::size_t wanted, Budget& budget,
                     const std::function<bool(const std::string&, std::vector<bool>)>& visit) {
  for (const PatternTest& test : tests) {
    budget.spend(test.pattern.size());
  }
  const PatternAutomaton automaton(tests);
  const std::vector<std::string_view> alphabet = alphabet_of(tests);
  std::map<PatternAutomaton::State, std::size_t> visits;
  std::deque<std::pair<PatternAutomaton::State, std::string>> queue{{automaton.start(), ""}};
  for (; !queue.empty(); queue.pop_front()) {
    const auto& [state, text] = queue.front();
    if (!visit(text, automaton.matches(state))) {
      return;
    }
    for (const std::string_view character : alphabet) {
      budget.spend(4 + ((state.size() + text.size()) / 8));
      PatternAutomaton::State next = automaton.after(state, character);
      if (++visits[next] <= wanted) {
        queue.emplace_back(std::move(next), text + std::string(character));
      }
    }
  }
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

std::vector<std::string> strings_passing(std::span<const PatternTest> tests, std::size_t wanted,
                                         Budget& budget) {
  std::vector<std::string> found;
  for_each_string(tests, wanted, budget,
                  [&](const std::string& text, const std::vector<bool>& matches) {
                    if (std::ranges::equal(matches, tests, {}, {}, &PatternTest::matches)) {
                      found.push_back(text);
                    }
                    return found.size() < wanted;
                  });
  return found;
}

std::vector<StringKind> kinds_of_strings(std::span<const std::string_view> patterns,
                                         const std::function<bool(std::string_view)>& is_taken,
                                         Budget& budget) {
  std::vector<PatternTest> tests;
  for (const std::string_view pattern : patterns) {
    tests.push_back({.pattern = pattern});
  }
  for (std::size_t wanted = 2;; wanted *= 2) {
    std::map<std::vector<bool>, std::vector<std::string>> found;
    for_each_string(tests, wanted, budget, [&](const std::string& text, std::vector<bool> matches) {
      found[std::move(matches)].push_back(text);
      return true;
    });
    std::vector<StringKind> kinds;
    bool has_enough = true;
    for (auto& [matches, strings] : found) {
      const bool may_have_more = strings.size() >= wanted;
      std::erase_if(strings, is_taken);
      std::ranges::stable_partition(strings, looks_like_name);
      has_enough &= !may_have_more || !strings.empty();
      if (!strings.empty()) {
        kinds.push_back({.matches = matches, .example = strings.front()});
      }
    }
    if (has_enough) {
      return kinds;
    }
  }
}

}  // namespace rtcheck::engine
