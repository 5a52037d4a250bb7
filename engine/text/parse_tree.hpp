#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/text/sources.hpp"

namespace rtcheck::engine {

/// The nodes of one item of a file, each followed by its descendants.
template <class Kind>
struct ParseTree {
  struct Entry {
    Kind kind;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::uint32_t descendants = 0;
  };

  FileId file{};
  std::string_view text;
  std::vector<Entry> entries{};
};

/// A view of one node of a ParseTree.
template <class Kind>
class Node {
 public:
  explicit Node(const ParseTree<Kind>& tree, std::size_t index = 0) : tree_(&tree), index_(index) {}

  [[nodiscard]] Kind kind() const { return entry().kind; }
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
  [[nodiscard]] const auto& entry() const { return tree_->entries[index_]; }

  const ParseTree<Kind>* tree_;
  std::size_t index_;
};

}  // namespace rtcheck::engine
