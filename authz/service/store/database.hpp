#pragma once

#include <chrono>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace rtcheck::store {

/// The database failed. The message never has a password.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The store's file is no longer the one that was read.
struct Replaced : Failure {
  using Failure::Failure;
};

using Row = std::span<const std::string_view>;
using TakeRow = std::function<void(Row)>;

/// For a database that cannot notify readers of updates.
inline constexpr std::chrono::milliseconds polling_interval{100};

/// One connection, for one thread at a time. Its functions throw a Failure, or an InputError for a
/// value that the database cannot hold.
class Database {
 public:
  enum class Access : std::uint8_t { read, write };

  Database() = default;
  Database(const Database&) = delete;
  Database(Database&&) = delete;
  Database& operator=(const Database&) = delete;
  Database& operator=(Database&&) = delete;
  virtual ~Database() = default;

  /// The values stand for `$1`, `$2` and so on, which first appear in that order. `sql` is a
  /// literal.
  virtual void run(const char* sql, std::initializer_list<std::string_view> values,
                   const TakeRow& take) = 0;
  void run(const char* sql, std::initializer_list<std::string_view> values = {}) {
    run(sql, values, [](Row /*unused*/) {});
  }

  /// A reader sees one state. A writer has the store to itself, and sees all that was committed
  /// before.
  virtual void begin(Access access) = 0;
  virtual bool has_table(std::string_view name) = 0;
  /// Configures the connection for durable writes. This may modify the database, so check the
  /// schema version first.
  virtual void adopt() = 0;
  /// Nullopt for a primary. For a standby, a time such that it has replayed every earlier commit.
  virtual std::optional<std::chrono::steady_clock::time_point> replayed_until() = 0;

  /// Wakes the connections that are in `wait`, once the transaction commits.
  virtual void announce() = 0;
  /// Returns when there may be updates, or at the latest after `longest`.
  virtual void wait(std::chrono::milliseconds longest) = 0;
};

enum class IfAbsent : std::uint8_t { create, fail };

std::unique_ptr<Database> open_sqlite(const std::string& path, IfAbsent if_absent);
/// The target is a URL or a connection string. It connects to a standby only if no primary is
/// found.
std::unique_ptr<Database> open_postgres(const std::string& target);
bool is_connection_string(const std::string& text);

}  // namespace rtcheck::store
