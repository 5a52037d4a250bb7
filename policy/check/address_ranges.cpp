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

void check_operand(const Expression& operand, const Policy& policy, Diagnostics& diagnostics) {
  const Value value =
      is_parameter(operand) ? policy.names->parameters[operand.parameter].fallback : operand.value;
  for (const Value item :
       value.sort() == Sorts::list ? policy.pool.items(value) : engine::Values(&value, 1)) {
    if (item.is_string() && is_address_range(policy.pool.text(item))) {
      diagnostics.warning(
          operand.span,
          fmt::format("\"{}\" is compared as text, so it matches no address in that range",
                      policy.pool.text(item)),
          R"(match the text with a pattern, as in `like "10.0.0.*"`, or give the address as an int)");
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
        if (test.path.empty() && (is_negated || test.comparison == Comparison::not_equal)) {
          for (const Expression& operand : test.operands) {
            check_operand(operand, policy, diagnostics);
          }
        }
      },
      is_ban);
  const Role head{.owner = statement.owner.value, .name = statement.role};
  for (const Attribute& attribute : statement.attributes) {
    if (is_ban && attribute.value && uses.tests_of(head, attribute.name)) {
      check_operand(*attribute.value, policy, diagnostics);
    }
  }
}

}  // namespace rtcheck::policy
