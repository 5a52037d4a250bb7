#pragma once

#include <functional>
#include <vector>

#include "engine/base/id.hpp"

namespace rtcheck::engine {

/// Numbers the strongly connected components of a graph, so that each has edges only to itself and
/// to lower numbers. Uses Gabow's path-based algorithm, on an explicit stack.
template <Id Node, Id Component>
class StrongComponents {
 public:
  using Successors = std::function<std::vector<Node>(Node)>;

  StrongComponents(std::size_t count, Successors successors)
      : successors_(std::move(successors)), components_(count, none<Component>), heights_(count) {}

  IdVector<Node, Component> run() && {
    for (const Node root : components_.ids()) {
      reach(root);
      while (!path_.empty()) {
        if (std::vector<Node>& unread = path_.back().unread; unread.empty()) {
          leave();
        } else {
          const Node next = unread.back();
          unread.pop_back();
          reach(next);
        }
      }
    }
    return std::move(components_);
  }

 private:
  struct Visit {
    Node node;
    std::vector<Node> unread;
  };

  void reach(Node node) {
    if (heights_[node] == 0) {
      open_.push_back(node);
      roots_.push_back(heights_[node] = open_.size());
      path_.push_back({.node = node, .unread = successors_(node)});
      return;
    }
    while (components_[node] == none<Component> && roots_.back() > heights_[node]) {
      roots_.pop_back();
    }
  }

  void leave() {
    const std::size_t height = heights_[path_.back().node];
    path_.pop_back();
    if (roots_.back() == height) {
      roots_.pop_back();
      for (; open_.size() >= height; open_.pop_back()) {
        components_[open_.back()] = id_at<Component>(finished_);
      }
      ++finished_;
    }
  }

  Successors successors_;
  IdVector<Node, Component> components_;
  IdVector<Node, std::size_t> heights_;  // In `open_`, from one; zero if never reached.
  std::vector<Visit> path_;
  std::vector<Node> open_;
  std::vector<std::size_t> roots_;
  std::size_t finished_ = 0;
};

}  // namespace rtcheck::engine
