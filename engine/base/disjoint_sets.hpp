#pragma once

#include <cstddef>
#include <vector>

namespace rtcheck::engine {

/// Union-find in which the caller chooses the root that stays.
class DisjointSets {
 public:
  [[nodiscard]] std::size_t size() const { return parents_.size(); }
  std::size_t add() { return parents_.emplace_back(parents_.size()); }

  std::size_t root(std::size_t node) {
    while (parents_[node] != node) {
      node = parents_[node] = parents_[parents_[node]];
    }
    return node;
  }

  void absorb(std::size_t kept, std::size_t merged) { parents_[root(merged)] = root(kept); }

 private:
  std::vector<std::size_t> parents_;
};

}  // namespace rtcheck::engine
