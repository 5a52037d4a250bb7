#include "policy/syntax/expectation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "policy/limits.hpp"
#include "policy/source/unicode.hpp"

namespace rtcheck::policy {
namespace {

struct Wording {
  std::string_view wanted;
  std::string_view hint;
};

Wording wording_of(Expected expected) {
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
    case Expected::end_of_role:
      return {"the end of the role",
              "write `Owner.role` or `Owner.role(level >= 3)`; a name with a dot or a dash needs "
              "double quotes"};
    case Expected::less_nesting: break;
  }
  return {};
}

/// Text that tells more about the mistake than the expectation does. Longer starts come first.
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

/// A word, an arrow or one character.
std::string_view first_token(std::string_view text) {
  constexpr std::size_t longest = 40;
  if (text.starts_with("<-")) {
    return text.substr(0, 2);
  }
  std::size_t length = 0;
  for (auto next = first_character(text); next && length < longest;
       next = first_character(text.substr(length))) {
    if (!continues_identifier(next->code)) {
      return text.substr(0, length == 0 ? next->bytes : length);
    }
    length += next->bytes;
  }
  return text.substr(0, length);
}

std::string description_of(std::string_view token) {
  const auto first = first_character(token);
  if (!first) {
    return "the end of the text";
  }
  if (ends_line(first->code)) {
    return "the end of the line";
  }
  const bool is_visible = display_width(token) > 0 && !is_white_space(first->code);
  return is_visible ? fmt::format("`{}`", token)
                    : fmt::format("U+{:04X}", static_cast<std::uint32_t>(first->code));
}

}  // namespace

Diagnostic syntax_error(Expected expected, FileId file, std::string_view text, std::size_t stop,
                        std::size_t next) {
  next = expected == Expected::closing_quote ? stop : next;
  const std::string_view token = first_token(text.substr(next));
  // What is missing belongs to the line that lacks it, not to whatever comes next.
  const bool is_far =
      token.empty() || text.substr(stop, next - stop).find('\n') != std::string_view::npos;
  const bool points_back = is_far && expected != Expected::statement;
  const Span span{.file = file,
                  .begin = static_cast<std::uint32_t>(points_back ? stop : next),
                  .end = static_cast<std::uint32_t>(points_back ? stop : next + token.size())};
  if (expected == Expected::less_nesting) {
    return {.severity = Severity::error,
            .span = span,
            .message = fmt::format("this is nested more than {} deep", max_nesting),
            .hint = "give a part of it a role of its own"};
  }
  const auto [wanted, general_hint] = wording_of(expected);
  const std::string_view special_hint = hint_for(text.substr(next));
  return {.severity = Severity::error,
          .span = span,
          .message = fmt::format("expected {}, found {}", wanted, description_of(token)),
          .hint = std::string(special_hint.empty() ? general_hint : special_hint)};
}

}  // namespace rtcheck::policy
