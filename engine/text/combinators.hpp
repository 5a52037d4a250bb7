#pragma once

#include <exception>
#include <tao/pegtl/apply_mode.hpp>
#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/normal.hpp>
#include <tao/pegtl/parse.hpp>
#include <tao/pegtl/rules.hpp>

#include "engine/text/limits.hpp"
#include "engine/text/parse_tree.hpp"
#include "engine/text/unicode.hpp"

/// What the grammars add to PEGTL: a flat parse tree, located errors and a limit on nesting.
namespace rtcheck::engine::grammar {

namespace pegtl = tao::pegtl;

/// The state of a parse. `Expected` enumerates what a syntax error can say was expected, and must
/// have the value `less_nesting`.
template <class Kind, class Expected>
struct State {
  static constexpr Expected less_nesting = Expected::less_nesting;

  ParseTree<Kind>* tree;
  std::size_t depth = 0;
  bool is_in_list = false;
};

template <class Expected>
struct Mismatch : std::exception {
  Mismatch(Expected wanted, const char* place) : expected(wanted), position(place) {}
  Expected expected;
  const char* position;
};

/// Base of the rules that match by a function of their own.
template <class Rule>
struct Custom {  // NOLINT(bugprone-crtp-constructor-accessibility): rules are never constructed
  using rule_t = Rule;
  using subs_t = pegtl::empty_list;

  template <pegtl::apply_mode, pegtl::rewind_mode, template <class...> class,
            template <class...> class, class Input, class State>
  static bool match(Input& input, State& state) {
    return Rule::accepts(input, state);
  }
};

/// One character of a Unicode class.
template <bool (*Belongs)(char32_t)>
struct CharacterOf : Custom<CharacterOf<Belongs>> {
  static bool accepts(auto& input, auto& /*unused*/) {
    const auto next = first_character({input.current(), input.size()});
    if (!next || !Belongs(next->code)) {
      return false;
    }
    input.bump(next->bytes);
    return true;
  }
};

template <auto Wanted>
struct Fail : Custom<Fail<Wanted>> {
  static bool accepts(auto& input, auto& /*unused*/) { throw Mismatch(Wanted, input.current()); }
};

template <auto Wanted, class Rule>
using Expect = pegtl::sor<Rule, Fail<Wanted>>;

struct OutsideList : Custom<OutsideList> {
  static bool accepts(auto& /*unused*/, auto& state) { return !state.is_in_list; }
};

/// Avoids the cost of recording for rules that make no node.
template <class... Rules>
using Unrecorded = pegtl::control<pegtl::normal, Rules...>;

// `Recorded`, `Nested` and `Listed` match as sequences; `Recorder` gives each a further effect.

/// Becomes a node of the parse tree.
template <auto Kind, class... Rules>
struct Recorded : pegtl::seq<Rules...> {
  static constexpr auto kind = Kind;
};

/// Counts towards the limit on nesting, which keeps every walk of a syntax tree shallow.
template <class... Rules>
struct Nested : pegtl::seq<Rules...> {
  static constexpr bool nests = true;
};

template <class... Rules>
struct Listed : pegtl::seq<Rules...> {
  static constexpr bool lists = true;
};

template <class Rule>
struct Recorder : pegtl::normal<Rule> {
  template <pegtl::apply_mode Apply, pegtl::rewind_mode Rewind, template <class...> class Action,
            template <class...> class Control, class Input, class State>
  static bool match(Input& input, State& state) {
    auto& entries = state.tree->entries;
    const auto offset = [&] {
      return static_cast<std::uint32_t>(input.current() - state.tree->text.data());
    };
    const std::size_t mark = entries.size();
    State inner = state;  // NOLINT(misc-const-correctness): some rules change it
    if constexpr (requires { Rule::kind; }) {
      entries.push_back({.kind = Rule::kind, .begin = offset()});
    } else if constexpr (requires { Rule::nests; }) {
      if (++inner.depth > max_nesting) {
        throw Mismatch(State::less_nesting, input.current());
      }
    } else if constexpr (requires { Rule::lists; }) {
      inner.is_in_list = true;
    }
    if (!pegtl::normal<Rule>::template match<Apply, Rewind, Action, Control>(input, inner)) {
      entries.resize(mark);
      return false;
    }
    if constexpr (requires { Rule::kind; }) {
      entries[mark].end = offset();
      entries[mark].descendants = static_cast<std::uint32_t>(entries.size() - mark - 1);
    }
    return true;
  }
};

/// Where the rule ends, if it matches at `offset`. Only `Recorder` adds to the tree.
template <class Rule, class Expected, template <class...> class Control, class Kind>
std::optional<std::size_t> match_at(ParseTree<Kind>& tree, std::size_t offset) {
  const std::string_view rest = tree.text.substr(offset);
  pegtl::memory_input<pegtl::tracking_mode::lazy, pegtl::eol::lf, const char*> input(
      rest.data(), rest.size(), "");
  // NOLINTNEXTLINE(misc-const-correctness): the rules take it by reference
  State<Kind, Expected> state{.tree = &tree};
  if (!pegtl::parse<Rule, pegtl::nothing, Control>(input, state)) {
    return std::nullopt;
  }
  return tree.text.size() - input.size();
}

}  // namespace rtcheck::engine::grammar
