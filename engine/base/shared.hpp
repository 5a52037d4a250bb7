#pragma once

#include <memory>

namespace rtcheck::engine {

/// A part that the copies of its holder share. It is filled in before the first copy is made,
/// and only read from then on.
template <class T>
class Shared {
 public:
  T& operator*() { return *part_; }
  const T& operator*() const { return *part_; }
  T* operator->() { return part_.get(); }
  const T* operator->() const { return part_.get(); }
  /// Replaces this holder's part with a new one, constructed from a pointer to the old as its base.
  void stack() { part_ = std::make_shared<T>(std::shared_ptr<const T>(part_)); }
  /// Makes this holder's part a copy of its own, to be filled in further.
  void detach() { part_ = std::make_shared<T>(*part_); }

 private:
  std::shared_ptr<T> part_ = std::make_shared<T>();
};

}  // namespace rtcheck::engine
