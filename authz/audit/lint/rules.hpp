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
  /// It never changes, since policies and scripts name it.
  std::string_view name;
  std::string_view summary;
  /// Such a finding may be a wrong grant or denial. The others are clutter.
  bool is_serious = true;

  [[nodiscard]] constexpr std::string_view level() const { return is_serious ? "warning" : "note"; }
};

/// In the order of Rule.
inline constexpr std::array<RuleDescription, 16> rules{{
    {"undefined-role", "A statement reads a role that nothing defines."},
    {"undefined-attribute", "A statement tests an attribute that nothing sets."},
    {"unused-role", "A role has members, and no statement reads it."},
    {"look-alike-name", "Two different names look the same."},
    {"never-true", "A condition never holds."},
    {"always-true", "A condition always holds."},
    {"redundant-statement", "Other statements give all that this one does.", false},
    {"exclusion-cycle", "A role depends on its own absence."},
    {"unbounded-recursion", "A recursion may compute values without end."},
    {"missing-attribute", "A membership lacks an attribute that others test."},
    {"attribute-type", "An attribute has a type that no test of it accepts."},
    {"switchable-ban", "A parameter of the request can switch off an exclusion."},
    {"withheld-ban", "An exclusion depends on credentials, which a requester can withhold."},
    {"open-delegation", "Anyone can put members into a role."},
    {"expired-statement", "A statement's time has passed.", false},
    {"suspicious-text", "Text may not be read as it was meant."},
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
