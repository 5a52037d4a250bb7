#include "engine/verifier/read/automaton.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>

#include "engine/text/near_name.hpp"
#include "engine/verifier/read/datalog.hpp"
#include "engine/verifier/read/literals.hpp"
#include "engine/verifier/read/parser.hpp"
#include "engine/verifier/read/transition.hpp"

namespace rtcheck::engine::read {
namespace {

class AutomatonReader {
 public:
  explicit AutomatonReader(const Reader& reader) : reader_(reader) {}

  void add(Node item) {
    switch (item.kind()) {
      case Kind::counters: declare_counters(item); break;
      case Kind::states: declare_states(item); break;
      case Kind::initial: add_initial(item); break;
      case Kind::transition: add_transition(item); break;
      default: program_.rules.push_back(read_rule(item, reader_));
    }
  }

  WrittenProgram finish(FileId file) && {
    if (!has_initial_ && reader_.diagnostics.error_count() == 0) {
      error({.file = file}, "the automaton has no initial state",
            "name one, as in `initial Idle: x = 0.`");
    }
    return std::move(program_);
  }

 private:
  void error(Span span, std::string message, std::string hint) const {
    reader_.diagnostics.error(span, std::move(message), std::move(hint));
  }

  void declare_counters(Node item) {
    if (!states_.empty()) {
      error(item.span(), "counters are declared before states", "move this line up");
    }
    for (const Node word : item.children()) {
      if (std::string name = read_name(word);
          is_counter(name) || name.ends_with('\'') || name == "_") {
        error(word.span(), fmt::format("`{}` cannot name another counter", name),
              "give each counter a name of its own, without primes");
      } else {
        counters_.push_back(std::move(name));
      }
    }
  }

  void declare_states(Node item) {
    for (const Node word : item.children()) {
      if (!states_.emplace(read_name(word), word.span()).second) {
        error(word.span(), fmt::format("the state `{}` is declared twice", word.text()),
              "give each state a name of its own");
      }
      if (has_room(states_.size(), counters_.size(), item.span(), reader_)) {
        program_.declared.push_back(state(word));
      }
    }
  }

  [[nodiscard]] bool is_counter(const std::string& name) const {
    return std::ranges::find(counters_, name) != counters_.end();
  }

  [[nodiscard]] Condition state(Node word) const {
    std::string name = read_name(word);
    if (!states_.contains(name)) {
      NearName near(name);
      for (const auto& [candidate, span] : states_) {
        near.consider(candidate);
      }
      error(word.span(), fmt::format("there is no state `{}`", name),
            near.hint_or("declare it above, as in `states Idle, Busy.`"));
    }
    return state_atom(std::move(name), word.span(), counters_);
  }

  /// A name that is not a counter is an extra variable. One used only once is nearly always a typo.
  void check_extra_variables(const std::vector<Step>& steps) const {
    std::map<std::string, std::vector<Span>> uses;
    for (const Step& step : steps) {
      for_each_leaf(step, [&](const Expression& leaf) {
        if (leaf.form == Expression::Form::variable && !is_counter(leaf.name)) {
          uses[leaf.name].push_back(leaf.span);
        }
      });
      if (step.value && step.variable && !is_counter(step.variable->name)) {
        error(step.variable->span, fmt::format("`{}` is not a counter", step.variable->name),
              hint_for(step.variable->name, "declare it, as in `counters x, y.`"));
      }
    }
    for (const auto& [name, spans] : uses) {
      if (spans.size() == 1 && reader_.diagnostics.error_count() == 0) {
        reader_.diagnostics.add(
            {.severity = Severity::warning,
             .span = spans.front(),
             .message = fmt::format("`{}` is not a counter, so it stands for any value", name),
             .hint = hint_for(name, "declare it as a counter, or write `_`")});
      }
    }
  }

  [[nodiscard]] std::string hint_for(const std::string& name, std::string fallback) const {
    NearName near(name);
    for (const std::string& counter : counters_) {
      near.consider(counter);
    }
    return near.hint_or(std::move(fallback));
  }

  void add_initial(Node item) {
    has_initial_ = true;
    WrittenRule rule{.span = item.span(), .head = state(item.first())};
    if (const Node body = item.children().back(); body.kind() == Kind::body) {
      std::vector<Step> steps = read_steps(body, reader_);
      check_extra_variables(steps);
      std::ranges::transform(steps, std::back_inserter(rule.body), &Step::test);
    }
    program_.rules.push_back(std::move(rule));
  }

  /// Goto programs assign with `<-`, so here it must not pass for `<` and a sign.
  void check_comparisons(Node guard) const {
    for (const Node part : guard.children()) {
      if (part.text() == "<" && part.following_text().starts_with("- ")) {
        error(part.span(), "`<-` is neither an assignment nor a comparison",
              "write `x := 5`, or `x < -5`");
      }
    }
  }

  void add_transition(Node item) {
    const std::vector<Node> parts = item.children();
    std::vector<Step> steps;
    std::optional<Span> open_guard;
    const auto check_closed = [&] {
      if (open_guard) {
        error(*open_guard, "a guard ends with `?`",
              "write `x = 9?` to test a counter, and `x := 9` to set it");
      }
    };
    for (const Node part : std::span(parts).subspan(2)) {
      if (part.kind() == Kind::guard_end) {
        open_guard.reset();
        continue;
      }
      std::ranges::move(read_steps(part, reader_), std::back_inserter(steps));
      if (steps.back().variable) {
        check_closed();
      } else {
        check_comparisons(part);
        open_guard = part.span();
      }
    }
    check_closed();
    check_extra_variables(steps);
    if (!has_room(program_.rules.size(), counters_.size(), item.span(), reader_)) {
      return;
    }
    program_.rules.push_back(
        transition_rule(item.span(), state(parts[0]), std::move(steps), state(parts[1])));
  }

  const Reader& reader_;
  WrittenProgram program_;
  std::vector<std::string> counters_;
  std::map<std::string, Span> states_;
  bool has_initial_ = false;
};

}  // namespace

WrittenProgram read_automaton(FileId file, const Reader& reader) {
  AutomatonReader automaton(reader);
  parse(reader.sources, file, Items::automaton, reader.diagnostics,
        [&](Node item) { automaton.add(item); });
  return std::move(automaton).finish(file);
}

}  // namespace rtcheck::engine::read
