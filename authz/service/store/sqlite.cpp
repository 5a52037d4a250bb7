#include "authz/service/store/database.hpp"

#include <sqlite3.h>
#include <sys/stat.h>
#include <unistd.h>
#include <filesystem>
#include <map>
#include <thread>
#include <vector>

namespace rtcheck::store {
namespace {

constexpr std::chrono::milliseconds longest_wait(5000);
constexpr std::chrono::milliseconds pause(10);

/// Calls a function of SQLite that has no busy handler until it no longer finds the file locked.
int retry_while_busy(const auto& attempt) {
  int result = attempt();
  for (auto waited = pause; result == SQLITE_BUSY && waited < longest_wait; waited += pause) {
    std::this_thread::sleep_for(pause);
    result = attempt();
  }
  return result;
}

class Sqlite : public Database {
 public:
  explicit Sqlite(const std::string& path) {
    sqlite3* opened = nullptr;
    // An absolute path is never taken for a URI, or for a database in memory.
    const int result = sqlite3_open_v2(std::filesystem::absolute(path).c_str(), &opened,
                                       SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
    connection_.reset(opened);
    require(result);
    require(sqlite3_busy_timeout(opened, longest_wait.count()));
    refuse_foreign_log();
  }
  Sqlite(const Sqlite&) = delete;
  Sqlite(Sqlite&&) = delete;
  Sqlite& operator=(const Sqlite&) = delete;
  Sqlite& operator=(Sqlite&&) = delete;

  // The last connection leaves WAL mode, which is what `refuse_foreign_log` relies on. For any
  // other this fails at once.
  ~Sqlite() override {
    if (is_adopted_ && !has_moved()) {
      sqlite3_busy_timeout(connection_.get(), 0);
      sqlite3_exec(connection_.get(), "PRAGMA journal_mode = DELETE", nullptr, nullptr, nullptr);
    }
  }

  using Database::run;
  void run(const char* sql, std::initializer_list<std::string_view> values,
           const TakeRow& take) override {
    const std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_reset)> statement(prepared(sql),
                                                                            sqlite3_reset);
    for (int place = 1; const std::string_view value : values) {
      require(sqlite3_bind_text64(statement.get(), place++, value.empty() ? "" : value.data(),
                                  value.size(), nullptr, SQLITE_UTF8));
    }
    std::vector<std::string_view> row;
    for (int result = sqlite3_step(statement.get()); result != SQLITE_DONE;
         result = sqlite3_step(statement.get())) {
      require(result == SQLITE_ROW ? SQLITE_OK : result);
      row.clear();
      for (int column = 0; column < sqlite3_column_count(statement.get()); ++column) {
        const auto* text = static_cast<const char*>(sqlite3_column_blob(statement.get(), column));
        require(text == nullptr && sqlite3_errcode(connection_.get()) == SQLITE_NOMEM ? SQLITE_NOMEM
                                                                                      : SQLITE_OK);
        row.emplace_back(text,
                         static_cast<std::size_t>(sqlite3_column_bytes(statement.get(), column)));
      }
      take(row);
    }
  }

  void begin(Access access) override {
    // Writes to a file that was deleted or replaced would be acknowledged, and lost.
    if (has_moved()) {
      throw Replaced("its file was moved, replaced or deleted");
    }
    run(access == Access::write ? "BEGIN IMMEDIATE" : "BEGIN");
  }

  bool has_table(std::string_view name) override {
    bool has = false;
    run("SELECT 1 FROM sqlite_master WHERE name = $1", {name}, [&](Row /*unused*/) { has = true; });
    return has;
  }

  void adopt() override {
    // This promotes a read lock, and for that SQLite never calls the busy handler.
    retry_while_busy([&] {
      return sqlite3_exec(connection_.get(), "PRAGMA journal_mode = WAL", nullptr, nullptr,
                          nullptr);
    });
    is_adopted_ = true;
    run("PRAGMA journal_mode = WAL");
    run("PRAGMA synchronous = FULL");
  }

  std::optional<std::chrono::steady_clock::time_point> replayed_until() override {
    return std::nullopt;
  }

  void announce() override {}
  void wait(std::chrono::milliseconds longest) override {
    std::this_thread::sleep_for(std::min(longest, polling_interval));
  }

 private:
  [[nodiscard]] bool has_moved() const {
    int moved = 0;
    sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
    return moved != 0;
  }

  /// SQLite applies any `-wal` file that it finds, even that of a file which this one has replaced.
  /// That would bring back old entries, or destroy the new. A file that is not in WAL mode has no
  /// log of its own.
  void refuse_foreign_log() {
    // Through SQLite's own descriptor, since closing another would drop this process's locks.
    sqlite3_file* file = nullptr;
    require(sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_FILE_POINTER,
                                 static_cast<void*>(&file)));
    if (retry_while_busy([&] { return file->pMethods->xLock(file, SQLITE_LOCK_SHARED); }) !=
        SQLITE_OK) {
      throw Failure("database is locked");
    }
    constexpr sqlite3_int64 place_of_read_version = 19;
    unsigned char read_version = 0;
    file->pMethods->xRead(file, &read_version, 1, place_of_read_version);
    const std::string path = sqlite3_db_filename(connection_.get(), "main");
    const bool has_log = access((path + "-wal").c_str(), F_OK) == 0;
    if (read_version == 0 && has_log) {
      // For an empty file SQLite deletes the log, but not its index.
      unlink((path + "-shm").c_str());
    }
    file->pMethods->xUnlock(file, SQLITE_LOCK_NONE);
    if (read_version == 1 && has_log) {
      throw Failure(
          "its file was replaced, and the -wal file beside it belongs to the old one; stop every "
          "service on it and delete the -wal and -shm files. `rtcheck store import --replace` "
          "restores a store in place");
    }
  }

  void require(int result) const {
    if (result != SQLITE_OK) {
      throw Failure(sqlite3_errmsg(connection_.get()));
    }
  }

  sqlite3_stmt* prepared(const char* sql) {
    auto known = statements_.find(sql);
    if (known == statements_.end()) {
      sqlite3_stmt* statement = nullptr;
      require(sqlite3_prepare_v2(connection_.get(), sql, -1, &statement, nullptr));
      known = statements_.try_emplace(sql, statement, sqlite3_finalize).first;
    }
    return known->second.get();
  }

  std::unique_ptr<sqlite3, decltype(&sqlite3_close)> connection_{nullptr, sqlite3_close};
  std::map<const char*, std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>> statements_;
  bool is_adopted_ = false;
};

}  // namespace

std::unique_ptr<Database> open_sqlite(const std::string& path, IfAbsent if_absent) {
  // For its owner alone, since whoever can write it can grant anything. A failure shows on opening
  // it.
  if (if_absent == IfAbsent::create) {
    mknod(path.c_str(), S_IFREG | S_IRUSR | S_IWUSR, 0);
  }
  if (access(path.c_str(), R_OK | W_OK) != 0) {
    throw Failure("cannot open its file: " + std::generic_category().message(errno));
  }
  return std::make_unique<Sqlite>(path);
}

}  // namespace rtcheck::store
