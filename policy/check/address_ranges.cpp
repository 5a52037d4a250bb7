#include "policy/check/address_ranges.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>

#include "policy/check/role_uses.hpp"

namespace rtcheck::policy {
namespace {

bool is_address_range(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos || slash + 1 == text.size() || text.size() > slash + 4 ||
      text.find_first_not_of("0123456789", slash + 1) != std::string_view::npos) {
    return false;
  }
  const std::string address(text.substr(0, slash));
  in6_addr bytes{};
  return inet_pton(AF_INET, address.c_str(), &bytes) == 1 ||
         inet_pton(AF_INET6, address.c_str(), &bytes) == 1;
}

Diagnostic range_as_text(std::string_view range, Span span) {
  return {
      .severity = Severity::warning,
      .span = span,
      .message =
          fmt::format("\"{}\" is compared as text, so it matches no address in that range", range),
      .hint =
          R"(match the text with a pattern, as in `like "10.0.0.*"`, or give the address as an int)"};
}

/// Whether its name says that it is a range itself, and so is rightly compared with others.
bool names_range(const Expression& operand, const Policy& policy) {
  if (!is_parameter(operand) ||
      policy.names->parameters[operand.parameter].fallback.sort() == Sorts::list) {
    return false;
  }
  const std::string name = engine::ascii_lower(policy.names->parameters[operand.parameter].name);
  return std::ranges::any_of(
      std::array{"cidr", "network", "prefix", "range", "subnet"},
      [&](const char* word) { return name.find(word) != std::string::npos; });
}

void check_operand(const Expression& operand, const Policy& policy, Diagnostics& diagnostics) {
  const Value value =
      is_parameter(operand) ? policy.names->parameters[operand.parameter].fallback : operand.value;
  for (const Value item :
       value.sort() == Sorts::list ? policy.pool.items(value) : engine::Values(&value, 1)) {
    if (item.is_string() && is_address_range(policy.pool.text(item))) {
      diagnostics.add(range_as_text(policy.pool.text(item), operand.span));
    }
  }
}

}  // namespace

void check_address_ranges(const Statement& statement, const Policy& policy,
                          Diagnostics& diagnostics) {
  const RoleUses& uses = *policy.names->uses;
  const bool is_ban = uses.is_excluded(statement.role);
  for_each_formula_with_negation(
      statement.body,
      [&](const Formula& test, bool is_negated) {
        if (test.path.empty() && (is_negated || test.comparison == Comparison::not_equal) &&
            std::ranges::none_of(test.operands, [&](const Expression& operand) {
              return names_range(operand, policy);
            })) {
          for (const Expression& operand : test.operands) {
            check_operand(operand, policy, diagnostics);
          }
        }
      },
      is_ban);
  const Role head{.owner = statement.owner.value, .name = statement.role};
  for (const Attribute& attribute : statement.attributes) {
    const bool is_tested = is_ban && uses.tests_of(head, attribute.name);
    if (is_tested && attribute.value) {
      check_operand(*attribute.value, policy, diagnostics);
    }
  }
}

void check_banned_ranges(const Policy& policy, Diagnostics& diagnostics) {
  if (policy.names->uses->excluded_names().empty()) {
    return;
  }
  for (const StatementId id : policy.statements.ids()) {
    const std::optional<PlainStatement> plain = policy.statements.plain(id);
    if (!plain || !plain->body_role.is_unbound()) {
      continue;
    }
    if (auto slip = banned_range(policy.pool.text(plain->principal), plain->role, policy)) {
      // One is enough for a whole list of them.
      slip->span = policy.span_of(id, *policy.sources);
      diagnostics.add(std::move(*slip));
      return;
    }
  }
}

std::optional<Diagnostic> banned_range(std::string_view member, Value role, const Policy& policy) {
  return policy.names->uses->is_excluded(role) && is_address_range(member)
             ? std::optional(range_as_text(member, {}))
             : std::nullopt;
}

}  // namespace rtcheck::policy
