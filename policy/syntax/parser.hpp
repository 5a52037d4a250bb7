#pragma once

#include <string>
#include <string_view>

#include "policy/syntax/parse_tree.hpp"

namespace rtcheck::policy {

/// Reads a file one statement or declaration at a time, and goes on after a syntax error.
class Parser {
 public:
  Parser(FileId file, std::string_view text, Diagnostics& diagnostics);

  /// Skips white space and comments, and says whether anything is left.
  bool has_more();
  /// False after a syntax error. The tree then has the nodes that were begun.
  bool parse_item();
  /// Reads the whole text as `Owner.role` with optional arguments.
  bool parse_requested_role();

  [[nodiscard]] const ParseTree& tree() const { return tree_; }

 private:
  template <class Rule>
  bool parse();
  void recover(std::size_t start, std::size_t error);

  ParseTree tree_;
  Diagnostics* diagnostics_;
  std::size_t offset_ = 0;
};

// These write a name as a policy would, in quotes only where it needs them.
std::string principal_text(std::string_view principal);
std::string name_text(std::string_view name);

}  // namespace rtcheck::policy
