#pragma once

#include <string_view>
#include <vector>

#include "policy/syntax/parse_tree.hpp"

namespace rtcheck::policy {

/// A piece of a statement or a declaration that white space cannot divide.
struct Token {
  std::string_view text;
  /// No space stands between it and the token before, or the one after.
  bool no_space_before = false;
  bool no_space_after = false;
  bool starts_condition = false;
};

/// In the order of the text. Between them is only white space and comments.
std::vector<Token> tokens_of(const ParseTree& tree);

/// The length of the white space or the comment that a text starts with; zero if it has none.
std::size_t blank_length(std::string_view text);
std::size_t comment_length(std::string_view text);

}  // namespace rtcheck::policy
