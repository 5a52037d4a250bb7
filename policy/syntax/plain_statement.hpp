#pragma once

#include <string>

#include "engine/base/value_pool.hpp"
#include "policy/syntax/source.hpp"

namespace rtcheck::policy {

/// Which principals of a plain statement are written as strings.
struct Quoting {
  bool owner = false;
  bool principal = false;
  friend bool operator==(Quoting, Quoting) = default;
};

/// `owner.role <- principal`, or `owner.role <- principal.body_role`. Nearly all statements of a
/// large policy are plain.
struct PlainStatement {
  engine::Value owner;
  engine::Value role;
  engine::Value principal;
  engine::Value body_role{};
  Quoting quoting{};
};

/// A plain statement on a line of its own, in a form that can be regenerated from its names, so its
/// text need not be kept.
struct PlainLine {
  std::string_view owner;
  std::string_view role;
  std::string_view principal;
  /// Empty if there is none.
  std::string_view body_role;
  Quoting quoting;
  Span line;
  Span body;
};

/// The name in quotes, with a `\u` escape for each character that `needs_escape` selects.
std::string quoted_with_escapes(std::string_view name, bool (*needs_escape)(char32_t));

// Policy text that parses back to exactly the argument, whatever characters it has.
std::string principal_literal(std::string_view principal);
std::string name_literal(std::string_view name);
std::string constant_literal(engine::Value constant, const engine::ValuePool& pool);
std::string text_of(const PlainStatement& statement, const engine::ValuePool& pool);

}  // namespace rtcheck::policy
