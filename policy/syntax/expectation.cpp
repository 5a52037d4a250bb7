#include "policy/syntax/expectation.hpp"

#include <algorithm>
#include <array>

#include "engine/text/syntax_error.hpp"

namespace rtcheck::policy {
namespace {

engine::Wording wording_of(Expected expected) {
  switch (expected) {
    case Expected::statement:
      return {"a statement",
              "a statement reads `Owner.role <- Member`; a name with other characters than "
              "letters, digits and `_` needs double quotes"};
    case Expected::head_role:
      return {"`.` and a role name",
              "a statement reads `Owner.role <- Member`, with no space around the dot; several "
              "members are joined by `|`"};
    case Expected::arrow:
      return {"`<-`",
              "a head names one role, as in `Owner.role <- Member`; a name with a dot or a dash "
              "needs double quotes"};
    case Expected::term:
      return {"a principal or a role",
              "write `Ann`, `user:ann`, `Org.staff`, `user:*` or `*`; a reserved word needs double "
              "quotes"};
    case Expected::threshold_of:
      return {"`of`",
              "a threshold reads `2 of Bank.auditor.approves`; a name that starts with a digit "
              "needs double quotes"};
    case Expected::role:
      return {"a role", "a role reads `Owner.role`, with no space around the dot"};
    case Expected::argument:
      return {"an attribute name",
              "an argument reads `level: 2` or `level >= 2`, with the attribute on the left"};
    case Expected::argument_comparison:
      return {
          "`:` or a comparison",
          "an argument tests one attribute, as in `level >= 2`; other conditions go after `where`"};
    case Expected::closing_parenthesis:
      return {"`)`", "close the parenthesis; the items inside are separated by `,`"};
    case Expected::closing_bracket: return {"`,` or `]`", "a list reads `[1, 2, 3]`"};
    case Expected::closing_quote:
      return {"a closing `\"`",
              "a string ends on its own line; write a line break as `\\n` and a tab as `\\t`"};
    case Expected::condition:
      return {"a condition", "a condition reads like `amount <= 100 and mfa`"};
    case Expected::value:
      return {"a value",
              "a value is a number, a string in double quotes, a parameter or a `?variable`"};
    case Expected::list_or_role:
      return {"a list or a role",
              "write `x in [1, 2]` or `?x in Org.staff`; for a list parameter, write `list "
              "contains x`"};
    case Expected::string: return {"a string", "put the text in double quotes"};
    case Expected::variable: return {"a variable", "write `some ?x, ?y: condition`"};
    case Expected::colon: return {"`:`", "write `some ?x: condition` or `param name: type`"};
    case Expected::parameter: return {"a parameter name", "write `param amount: int`"};
    case Expected::type: return {"a type", "the types are `int`, `string`, `bool` and `list`"};
    case Expected::name: return {"a name", "write `role banned, flagged(level)`, without an owner"};
    case Expected::key_owner: return {"a principal", "write `key Registrar = \"THUMBPRINT\"`"};
    case Expected::equals: return {"`=`", "write `key Registrar = \"THUMBPRINT\"`"};
    case Expected::issuer: return {"an issuer", "write `revoke Registrar \"ID\"`"};
    case Expected::end_of_role:
      return {"the end of the role",
              "write `Owner.role` or `Owner.role(level >= 3)`; a name with a dot or a dash needs "
              "double quotes"};
    case Expected::verdict: return {"a verdict", "write `permit Owner.role Member`, or `deny ...`"};
    case Expected::member:
      return {"a member",
              "write `permit Owner.role Member`; other characters than letters, digits and `_` "
              "need double quotes"};
    case Expected::assignment:
      return {"a parameter and its value", R"(write `with amount = 5000, status = "active"`)"};
    case Expected::less_nesting: break;
  }
  return {};
}

/// A hint for text that reveals the mistake better than the expected token does. Longer prefixes
/// come first in the table.
std::string_view hint_for(std::string_view found) {
  constexpr std::string_view straight_quotes = "strings take straight double quotes: \"text\"";
  constexpr std::string_view arrow =
      "`<-` is always the arrow: for a comparison write `n < -1`; otherwise the statement before "
      "it is unfinished";
  constexpr std::array<std::pair<std::string_view, std::string_view>, 17> hints{{
      {"<-", arrow},
      {"<−", arrow},
      {"←", arrow},
      {"“", straight_quotes},
      {"”", straight_quotes},
      {"„", straight_quotes},
      {"‘", straight_quotes},
      {"’", straight_quotes},
      {"'", straight_quotes},
      {"&", "roles are joined by one `&`, and conditions by `and`"},
      {"|", "roles are joined by one `|`, and conditions by `or`"},
      {"!", "write `not` before a condition, or `except` between roles"},
      {":?", "`type:?x` stands only in a head; after that, `?x` is the whole principal"},
      {"–", "this is a typographic dash; write `-`"},
      {"—", "this is a typographic dash; write `-`"},
      {"/*", "a comment starts with `#` or `//`"},
      {"not ",
       "write `not` before the whole test, as in `not x in [1, 2]`, or `except` between roles"},
  }};
  const auto* entry =
      std::ranges::find_if(hints, [&](const auto& pair) { return found.starts_with(pair.first); });
  return entry == hints.end() ? "" : entry->second;
}

}  // namespace

Diagnostic syntax_error(Expected expected, FileId file, std::string_view text, std::size_t stop,
                        std::size_t next) {
  next = expected == Expected::closing_quote ? stop : next;
  const engine::ParsePosition position{
      .file = file,
      .text = text,
      .stop = expected == Expected::statement || expected == Expected::verdict ? next : stop,
      .next = next};
  if (expected == Expected::less_nesting) {
    return nesting_error(position, "give a part of it a role of its own");
  }
  const auto [wanted, general_hint] = wording_of(expected);
  const std::string_view special_hint = hint_for(text.substr(next));
  return expectation_error(position, {wanted, special_hint.empty() ? general_hint : special_hint});
}

}  // namespace rtcheck::policy
