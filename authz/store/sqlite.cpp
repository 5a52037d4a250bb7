#include "authz/store/database.hpp"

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
    int has_moved = 0;
    sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_HAS_MOVED, &has_moved);
    if (has_moved != 0) {
      throw Failure("its file was moved or deleted");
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
    constexpr std::chrono::milliseconds pause(10);
    for (auto waited = pause;
         waited < longest_wait && sqlite3_exec(connection_.get(), "PRAGMA journal_mode = WAL",
                                               nullptr, nullptr, nullptr) == SQLITE_BUSY;
         waited += pause) {
      std::this_thread::sleep_for(pause);
    }
    run("PRAGMA journal_mode = WAL");
    run("PRAGMA synchronous = FULL");
  }

  void announce() override {}
  void wait(std::chrono::milliseconds longest) override {
    std::this_thread::sleep_for(std::min(longest, std::chrono::milliseconds(100)));
  }

 private:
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
