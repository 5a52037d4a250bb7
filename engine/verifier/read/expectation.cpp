#include "engine/verifier/read/expectation.hpp"

#include <algorithm>
#include <array>

namespace rtcheck::engine::read {
namespace {

Wording wording_of(Expected expected) {
  switch (expected) {
    case Expected::rule: return {"a rule", "a rule reads `Count(m) :- Count(n), m = n + 1.`"};
    case Expected::neck:
      return {"`:-` or `.`", "a fact reads `Count(0).`, and a rule `Count(n) :- n = 0.`"};
    case Expected::literal:
      return {"an atom or a comparison", "write `Count(n)`, `not Done(n)` or `0 <= n < 10`"};
    case Expected::atom:
      return {"an atom", "`not` takes an atom, as in `not Done(n)`; for a comparison, reverse it"};
    case Expected::comparison:
      return {"a comparison", "the comparisons are `=`, `!=`, `<`, `<=`, `>` and `>=`"};
    case Expected::value:
      return {"a value", "a value is a variable, an integer or a string in double quotes"};
    case Expected::period:
      return {"`,` or `.`", "separate the parts with `,`, and end the whole with `.`"};
    case Expected::name: return {"a name", "a name has letters, digits and `_`"};
    case Expected::column:
      return {"a column or `true`", "join columns with `&`, `|`, `->` and `<->`, as in `x -> y`"};
    case Expected::threshold:
      return {"a number, `,` and an atom", "write `AtLeast(2, Approves(_, x))`"};
    case Expected::closing_parenthesis:
      return {"`)`", "close the parenthesis; the items inside are separated by `,`"};
    case Expected::closing_bracket: return {"`,` or `]`", "a list reads `[1, 2, 3]`"};
    case Expected::closing_quote:
      return {"a closing `\"`", "a string ends on its own line; write a line break as `\\n`"};
    case Expected::closing_percent: return {"a closing `%`", "write `begin%Name%`"};
    case Expected::automaton_item:
      return {"a declaration or a transition",
              "write `counters x, y.`, `states A, B.`, `initial A: x = 0.` or `A -> B: x < 9? "
              "x++.`"};
    case Expected::step:
      return {"a guard or an action", "write `x < 9?`, `x := y + 1`, `x++`, `x--` or `read(x)`"};
    case Expected::line: return {"a line number", "a line reads `2. a := a + 1`"};
    case Expected::statement:
      return {"a statement",
              "write `a := a + 1`, `a++`, `a--`, `read(a)`, `if a > 2 then goto 6`, `goto 2`, "
              "`skip` or `stop`"};
    case Expected::jump:
      return {"`goto` and a line number", "write `if a > 2 and b = 0 then goto 6`, or `goto 6`"};
    case Expected::end_of_query:
      return {"the end of the text", "a query reads `Count(n), n > 9`, and a range `x + y`"};
    case Expected::less_nesting: break;
  }
  return {};
}

/// A hint for found text that says more about the mistake than the expectation does; else empty.
std::string_view hint_for(std::string_view found) {
  constexpr std::string_view no_division =
      "there is no division; for `q = x / 2` write `0 <= x - 2q < 2`";
  constexpr std::string_view no_disjunction =
      "there is no `or`; give each case its own rule, transition or --query";
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> hints{{
      {"/*", "a comment starts with `//` or `#`"},
      {"/", no_division},
      {"%", "a comment starts with `//` or `#`; for `r = x % 2` write `x = 2q + r, 0 <= r < 2`"},
      {"|", no_disjunction},
      {";", no_disjunction},
      {"or ", no_disjunction},
      {"&", "join conditions with `,`"},
      {"'", "strings take straight double quotes: \"text\""},
      {"“", "strings take straight double quotes: \"text\""},
      {"\\+", "write `not` before the atom"},
  }};
  const auto* entry =
      std::ranges::find_if(hints, [&](const auto& pair) { return found.starts_with(pair.first); });
  return entry == hints.end() ? "" : entry->second;
}

}  // namespace

Diagnostic syntax_error(Expected expected, ParsePosition position) {
  if (expected == Expected::less_nesting) {
    return nesting_error(position, "give a part of it a variable of its own");
  }
  if (expected == Expected::closing_quote || expected == Expected::closing_percent) {
    position.next = position.stop;
  }
  const auto [wanted, general_hint] = wording_of(expected);
  const std::string_view special_hint = hint_for(position.text.substr(position.next));
  return expectation_error(position, {wanted, special_hint.empty() ? general_hint : special_hint});
}

}  // namespace rtcheck::engine::read
