#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace rtcheck::audit {

enum class Rule : std::uint8_t {
  undefined_role,
  undefined_attribute,
  unused_role,
  look_alike_name,
  never_true,
  always_true,
  redundant_statement,
  exclusion_cycle,
  unbounded_recursion,
  missing_attribute,
  attribute_type,
  switchable_ban,
  withheld_ban,
  open_delegation,
  expired_statement,
  suspicious_text,
};

struct RuleDescription {
  /// Must never change, since policies and scripts refer to it.
  std::string_view name;
  std::string_view summary;
  /// Why a finding matters.
  std::string_view reason;
  std::string_view remedy;
  /// True if a finding may mean a wrong grant or denial, rather than mere clutter.
  bool is_serious = true;

  [[nodiscard]] constexpr std::string_view level() const { return is_serious ? "warning" : "note"; }
};

/// In the order of Rule.
inline constexpr std::array<RuleDescription, 16> rules{{
    {"undefined-role", "A statement reads a role that nothing defines.",
     "That role is empty, so a grant that reads it gives nothing and a ban excludes no one.",
     "Correct the name, or declare a role that may be empty with `role NAME`."},
    {"undefined-attribute", "A statement tests an attribute that nothing sets.",
     "An attribute that is absent fails every test, so the test never holds.",
     "Correct the name, or declare it with `role NAME(ATTRIBUTE)`."},
    {"unused-role", "A role has members, and no statement reads it.",
     "If it is a misspelt ban, its members are not excluded.",
     "Correct the name, or declare a role that requests ask for with `role NAME`."},
    {"look-alike-name", "Two different names look the same.",
     "Names are compared byte for byte, so a right or a ban for one does not apply to the other.",
     "Use one spelling."},
    {"never-true", "A condition never holds.",
     "What it guards never applies, be it a grant or a ban.",
     "Correct the condition, or remove what it guards."},
    {"always-true", "A condition always holds.",
     "It restricts nothing, although it reads as a limit.", "Correct the condition, or remove it."},
    {"redundant-statement", "Other statements give all that this one does.",
     "Removing or narrowing it changes no answer, which may surprise whoever tries.",
     "Remove it, or narrow the wider statement.", false},
    {"exclusion-cycle", "A role depends on its own absence.",
     "A membership that rests on its own absence is undefined, and requests for it are answered "
     "`unknown`.",
     "Exclude a role that is defined without this one."},
    {"unbounded-recursion", "A recursion may compute values without end.",
     "Requests that need all of its values may be answered `unknown`.",
     "Bound the computed attribute with a condition."},
    {"missing-attribute", "A membership lacks an attribute that others test.",
     "It fails every test of that attribute, so a ban that tests it does not apply.",
     "Set the attribute, or declare it with `role NAME(ATTRIBUTE)`."},
    {"attribute-type", "An attribute has a type that no test of it accepts.",
     "It fails every test of that attribute, so a ban that tests it does not apply.",
     "Write the value in the type that is tested, such as 5 in place of \"5\"."},
    {"switchable-ban", "A parameter of the request can switch off an exclusion.",
     "A requester who controls that parameter can lift the ban.",
     "Use an attribute or a role, or set the parameter in your own code."},
    {"withheld-ban", "An exclusion depends on credentials, which a requester can withhold.",
     "A ban that only a credential states does not apply when the requester leaves that credential "
     "out.",
     "State the ban in the policy, or load the credential beside it."},
    {"open-delegation", "Anyone can put members into a role.",
     "A linked role gives authority to every member of its first step, and here that may be "
     "anyone.",
     "Narrow the role that the link starts from."},
    {"expired-statement", "A statement's time has passed.", "It gives nothing any more.",
     "Remove it, or extend its time.", false},
    {"suspicious-text", "Text may not be read as it was meant.",
     "It is valid, but the usual cause is a slip, such as an id without quotes or a time in "
     "milliseconds.",
     "Follow the hint in the message."},
}};

constexpr const RuleDescription& description_of(Rule rule) {
  return rules.at(static_cast<std::size_t>(rule));
}

constexpr std::optional<Rule> rule_named(std::string_view name) {
  for (std::size_t i = 0; i < rules.size(); ++i) {
    if (rules.at(i).name == name) {
      return static_cast<Rule>(i);
    }
  }
  return std::nullopt;
}

}  // namespace rtcheck::audit
