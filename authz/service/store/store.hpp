#pragma once

#include <optional>
#include <vector>

#include "authz/service/store/database.hpp"

namespace rtcheck::store {

enum class Revision : std::uint64_t {};

/// A position in a store's history. The stamp is random, so it tells apart the histories that
/// diverge when a store is restored from a backup.
struct Cursor {
  Revision revision{};
  std::string stamp{};
};

/// An entry is a statement, a declaration or a token, as `entries_in` gives it.
struct Edit {
  enum class Kind : std::uint8_t { add, remove };

  Kind kind;
  std::string entry;
};

/// The edits that bring a reader up to `cursor`.
struct Updates {
  Cursor cursor{};
  /// If true, the reader must discard its state, and `edits` add every entry of the store.
  bool starts_over = false;
  std::vector<Edit> edits{};
  /// Every commit before this time is included.
  std::chrono::steady_clock::time_point complete_until{};
  bool is_from_standby = false;
};

/// A commit failed, and it cannot be told whether it took effect.
struct UncertainCommit : Failure {
  using Failure::Failure;
};

/// Entries, and an ordered log of their changes, in SQLite or PostgreSQL. It is for one thread at a
/// time. Its functions throw a Failure, and the next call then connects again.
class Store {
 public:
  /// `place` is passed to `open_place`. A store with a later schema version is refused and left
  /// untouched.
  Store(std::string place, IfAbsent if_absent);

  /// Whether this object created the store.
  [[nodiscard]] bool is_new() const { return is_new_; }

  Updates updates_since(const Cursor& known);
  void wait(std::chrono::milliseconds longest);

  /// A write transaction. It excludes other writers until it is committed or destroyed.
  class Writer {
   public:
    explicit Writer(Store& store);
    Writer(const Writer&) = delete;
    Writer(Writer&&) = delete;
    Writer& operator=(const Writer&) = delete;
    Writer& operator=(Writer&&) = delete;
    ~Writer();

    Updates updates_since(const Cursor& known);
    /// Commits the edits as one revision: the next one, or `least` if that is higher. The revision
    /// is on disk when this returns.
    Cursor commit(std::span<const Edit> edits, Revision least);

   private:
    Store& store_;
    bool is_committed_ = false;
  };

 private:
  Database& connected();
  /// Drops the connection after a failure, and with it any transaction.
  template <class Work>
  auto on_database(const Work& work);

  std::string place_;
  IfAbsent if_absent_;
  bool is_new_ = false;
  bool was_replaced_ = false;
  std::unique_ptr<Database> database_;
};

}  // namespace rtcheck::store
