#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <list>
#include <memory>
#include <mutex>
#include <string>

#include "policy/check/policy.hpp"

namespace rtcheck::authz {

/// A thread-safe cache that evicts the least recently used items beyond a count or a total size.
template <class T>
class LruCache {
 public:
  LruCache(std::size_t max_items, std::size_t max_bytes)
      : max_items_(max_items), max_bytes_(max_bytes) {}

  /// `make` runs without the lock. If it throws, nothing is kept. An item's size is its key's, and
  /// its `bytes` if it has that member.
  std::shared_ptr<const T> get(std::string_view key, const auto& make) {
    if (std::shared_ptr<const T> known = find(key)) {
      return known;
    }
    std::shared_ptr<const T> made = make();
    if (size_of(key, *made) > max_bytes_ / 4) {
      return made;
    }
    // Evicted items end up here, to be freed after the lock is released.
    Items spare;
    spare.emplace_back(key, made);
    const std::scoped_lock lock(mutex_);
    if (places_.try_emplace(spare.front().first, spare.begin()).second) {
      items_.splice(items_.begin(), spare);
      bytes_ += size_of(key, *made);
    }
    while (items_.size() > max_items_ || bytes_ > max_bytes_) {
      bytes_ -= size_of(items_.back().first, *items_.back().second);
      places_.erase(items_.back().first);
      spare.splice(spare.end(), items_, std::prev(items_.end()));
    }
    return made;
  }

 private:
  using Items = std::list<std::pair<std::string, std::shared_ptr<const T>>>;

  static std::size_t size_of(std::string_view key, const T& item) {
    if constexpr (requires { item.bytes; }) {
      return key.size() + item.bytes;
    }
    return key.size();
  }

  std::shared_ptr<const T> find(std::string_view key) {
    const std::scoped_lock lock(mutex_);
    const auto found = places_.find(key);
    if (found == places_.end()) {
      return nullptr;
    }
    items_.splice(items_.begin(), items_, found->second);
    return found->second->second;
  }

  std::size_t max_items_;
  std::size_t max_bytes_;
  std::mutex mutex_;
  Items items_;  // The latest first.
  boost::unordered_flat_map<std::string_view, typename Items::iterator, policy::TextHash> places_;
  std::size_t bytes_ = 0;
};

}  // namespace rtcheck::authz
