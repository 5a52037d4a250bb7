#pragma once

#include <string>
#include <vector>

#include "engine/verifier/read/node.hpp"
#include "engine/verifier/read/syntax.hpp"

namespace rtcheck::engine::read {

/// A step of an automaton or of a goto program: a test, or a new value for a variable.
struct Step {
  Condition test{};
  /// Set for an action. Without a `value` the variable gets any.
  std::optional<Expression> variable{};
  std::optional<Expression> value{};
};

void for_each_leaf(const Step& step, const auto& visit) {
  for_each_leaf(step.test, visit);
  for (const auto* expression : {&step.variable, &step.value}) {
    if (expression->has_value()) {
      for_each_leaf(**expression, visit);
    }
  }
}

/// An action gives one step for each variable that it changes, and a literal one for each test.
std::vector<Step> read_steps(Node node, const Reader& reader);

/// Checks the limit on `rules * counters`, since every rule names every counter. If it is exceeded,
/// reports an error (unless there is one already) and returns false.
bool has_room(std::size_t rules, std::size_t counters, Span span, const Reader& reader);

/// The atom of a state, over the counters as they are named in the text.
Condition state_atom(std::string name, Span span, const std::vector<std::string>& counters);

/// The rule that leads from one state to another by the steps, taken in order. Each new value of
/// a variable gets one more prime, and from the fourth on a number.
WrittenRule transition_rule(Span span, Condition from, std::vector<Step> steps, Condition to);

}  // namespace rtcheck::engine::read
