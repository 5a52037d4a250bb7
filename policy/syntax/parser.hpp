#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "policy/syntax/parse_tree.hpp"
#include "policy/syntax/plain_statement.hpp"

namespace rtcheck::policy {

/// Reads a file one statement or declaration at a time, and goes on after a syntax error.
class Parser {
 public:
  Parser(FileId file, std::string_view text, Diagnostics& diagnostics);

  /// Skips white space and comments, and says whether anything is left.
  bool has_more();
  /// Consumes the next item if it is a PlainLine, at a fraction of the cost of `parse_item`.
  std::optional<PlainLine> parse_plain_line();
  /// False after a syntax error. The tree then has the nodes that were begun.
  bool parse_item();
  /// Like `parse_item`, for a file of expectations.
  bool parse_expectation();

  // These read the whole text.
  /// `Owner.role` with optional arguments.
  bool parse_requested_role();
  bool parse_requested_body();
  /// A principal or a wildcard, with an optional role name.
  bool parse_role_selection();

  [[nodiscard]] const ParseTree& tree() const { return tree_; }

 private:
  template <class Rule>
  bool parse();
  void recover(std::size_t start, std::size_t error);

  ParseTree tree_;
  Diagnostics* diagnostics_;
  std::size_t offset_ = 0;
};

/// The place of a `;` or `.` that would end a statement before this text.
std::optional<std::size_t> find_terminator(std::string_view text);

// Whether a principal or a name can be written without quotes.
bool is_bare_principal(std::string_view principal);
bool is_bare_name(std::string_view name);

// These write a name as a policy would, in quotes only where it needs them.
std::string principal_text(std::string_view principal);
std::string name_text(std::string_view name);

}  // namespace rtcheck::policy
