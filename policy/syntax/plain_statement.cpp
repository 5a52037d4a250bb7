#include "policy/syntax/plain_statement.hpp"

#include <fmt/core.h>

#include "policy/syntax/parser.hpp"

namespace rtcheck::policy {
namespace {

/// A file may hold a direction control only as an escape.
void write_string(std::string_view name, std::string& text) {
  const std::string literal = engine::quoted(name);
  std::string_view rest = literal;
  while (const auto next = engine::first_character(rest)) {
    if (engine::is_direction_control(next->code)) {
      text += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(next->code));
    } else {
      text += rest.substr(0, next->bytes);
    }
    rest.remove_prefix(next->bytes);
  }
}

}  // namespace

std::string text_of(const PlainStatement& statement, const engine::ValuePool& pool) {
  std::string text;
  const auto write = [&](std::string_view before, engine::Value name, bool is_quoted,
                         bool (*is_bare)(std::string_view)) {
    text += before;
    if (is_quoted || !is_bare(pool.text(name))) {
      write_string(pool.text(name), text);
    } else {
      text += pool.text(name);
    }
  };
  write("", statement.owner, statement.quoting.owner, is_bare_principal);
  write(".", statement.role, false, is_bare_name);
  write(" <- ", statement.principal, statement.quoting.principal, is_bare_principal);
  if (!statement.body_role.is_unbound()) {
    write(".", statement.body_role, false, is_bare_name);
  }
  return text;
}

}  // namespace rtcheck::policy
