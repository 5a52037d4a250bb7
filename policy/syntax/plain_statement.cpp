#include "policy/syntax/plain_statement.hpp"

#include <fmt/core.h>

#include "policy/syntax/parser.hpp"

namespace rtcheck::policy {
namespace {

/// A policy file may hold a bidirectional control character only as an escape.
std::string string_literal(std::string_view name) {
  return quoted_with_escapes(name, engine::is_direction_control);
}

}  // namespace

std::string quoted_with_escapes(std::string_view name, bool (*needs_escape)(char32_t)) {
  std::string text;
  const std::string literal = engine::quoted(name);
  std::string_view rest = literal;
  while (const auto next = engine::first_character(rest)) {
    if (needs_escape(next->code)) {
      text += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(next->code));
    } else {
      text += rest.substr(0, next->bytes);
    }
    rest.remove_prefix(next->bytes);
  }
  return text;
}

std::string principal_literal(std::string_view principal) {
  return is_bare_principal(principal) ? std::string(principal) : string_literal(principal);
}

std::string name_literal(std::string_view name) {
  return is_bare_name(name) ? std::string(name) : string_literal(name);
}

std::string constant_literal(engine::Value constant, const engine::ValuePool& pool) {
  return constant.is_string() ? string_literal(pool.text(constant)) : literal_text(constant, pool);
}

std::string text_of(const PlainStatement& statement, const engine::ValuePool& pool) {
  const auto principal = [&](engine::Value name, bool is_quoted) {
    return (is_quoted ? string_literal : principal_literal)(pool.text(name));
  };
  const std::string text = principal(statement.owner, statement.quoting.owner) + '.' +
                           name_literal(pool.text(statement.role)) + " <- " +
                           principal(statement.principal, statement.quoting.principal);
  return statement.body_role.is_unbound()
             ? text
             : text + '.' + name_literal(pool.text(statement.body_role));
}

}  // namespace rtcheck::policy
