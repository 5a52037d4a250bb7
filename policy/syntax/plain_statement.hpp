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

/// A plain statement that has a line to itself, and is written so that it can be written again
/// from its names. Nothing else need be kept of it.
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

/// With `\u` for the characters that need it.
std::string quoted_with_escapes(std::string_view name, bool (*needs_escape)(char32_t));

// Text that reads as exactly these, whatever characters they have.
std::string principal_literal(std::string_view principal);
std::string name_literal(std::string_view name);
std::string constant_literal(engine::Value constant, const engine::ValuePool& pool);
std::string text_of(const PlainStatement& statement, const engine::ValuePool& pool);

}  // namespace rtcheck::policy
