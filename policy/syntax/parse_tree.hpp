#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "policy/source/diagnostics.hpp"

namespace rtcheck::policy {

enum class NodeKind : std::uint8_t {
  // Declarations and statements
  parameter_declaration,
  role_declaration,
  signature,
  key_declaration,
  statement,
  typed_variable,
  attribute,
  every_value,
  body,
  // Bodies
  intersect,
  unite,
  except,
  everyone,
  every_of_type,
  threshold,
  path,
  step,
  argument,
  // Conditions
  disjunction,
  conjunction,
  negation,
  some,
  test,
  comparison,
  like,
  contains,
  list,
  // Values
  sum,
  product,
  scaled,
  power,
  arithmetic,
  negative,
  group,
  time,
  duration,
  truth,
  self,
  parameter,
  variable,
  number,
  string,
  word,
};

/// The nodes of one statement or declaration, each followed by its descendants.
struct ParseTree {
  struct Entry {
    NodeKind kind;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::uint32_t descendants = 0;
  };

  FileId file{};
  std::string_view text;
  std::vector<Entry> entries{};
};

/// A view of one node of a ParseTree.
class Node {
 public:
  explicit Node(const ParseTree& tree, std::size_t index = 0) : tree_(&tree), index_(index) {}

  [[nodiscard]] NodeKind kind() const { return entry().kind; }
  [[nodiscard]] Span span() const {
    return {.file = tree_->file, .begin = entry().begin, .end = entry().end};
  }
  [[nodiscard]] std::string_view text() const {
    return tree_->text.substr(entry().begin, entry().end - entry().begin);
  }
  [[nodiscard]] std::string_view following_text() const { return tree_->text.substr(entry().end); }
  /// The first child, which must exist.
  [[nodiscard]] Node first() const { return Node(*tree_, index_ + 1); }
  [[nodiscard]] std::vector<Node> children() const {
    std::vector<Node> nodes;
    for (std::size_t i = index_ + 1; i <= index_ + entry().descendants;
         i += tree_->entries[i].descendants + 1) {
      nodes.emplace_back(*tree_, i);
    }
    return nodes;
  }

 private:
  [[nodiscard]] const ParseTree::Entry& entry() const { return tree_->entries[index_]; }

  const ParseTree* tree_;
  std::size_t index_;
};

}  // namespace rtcheck::policy
