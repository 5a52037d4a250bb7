#include "tests/bench/decisions/harness.hpp"

#ifndef RTCHECK_HAS_SQLITE

void bench::run_sqlite(const Job& /*unused*/) { std::cout << "skipped\n"; }

#else

#include <sqlite3.h>

#include <map>
#include <memory>

namespace bench {
namespace {

struct Schema {
  std::vector<std::string> tables;
  /// ?1 is the resource, ?2 the member, and the numbers follow.
  const char* query;
};

// Each table is clustered on the name that the query looks it up by.
Schema schema_of(const std::string& workload) {
  if (workload == "rbac") {
    return {.tables = {"member", "grant"},
            .query = "SELECT 1 FROM member m, `grant` g WHERE m.a = ?2 AND g.a = ?1 AND g.b = m.b"};
  }
  if (workload == "drive") {
    return {.tables = {"member", "nested", "parent", "share"}, .query = R"(
        WITH RECURSIVE
          held(g) AS (SELECT b FROM member WHERE a = ?2
                      UNION ALL SELECT b FROM held JOIN nested ON a = g),
          above(f) AS (SELECT b FROM parent WHERE a = ?1
                       UNION ALL SELECT b FROM above JOIN parent ON a = f)
        SELECT 1 FROM above JOIN share ON a = f WHERE +b IN held LIMIT 1)"};
  }
  if (workload == "delegation") {
    return {.tables = {"root", "delegate", "frozen"}, .query = R"(
        WITH RECURSIVE needs(who, amount) AS (
          SELECT ?2, ?3
          UNION ALL SELECT b, n FROM needs JOIN delegate ON a = who
            WHERE n >= amount AND NOT EXISTS (SELECT 1 FROM frozen WHERE a = who))
        SELECT 1 FROM needs CROSS JOIN root ON a = who WHERE n >= amount LIMIT 1)"};
  }
  return {.tables = {},
          .query = "SELECT 1 WHERE ?2 = 'Charlie' AND 3 * ?5 - 4 * ?3 * ?3 - 2 * ?4 >= 0"};
}

class Database {
 public:
  using Statement = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>;

  Database() {
    sqlite3_config(SQLITE_CONFIG_SINGLETHREAD);
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    sqlite3* opened = nullptr;
    sqlite3_open(":memory:", &opened);
    database_.reset(opened);
    run("PRAGMA journal_mode = OFF; PRAGMA temp_store = MEMORY; PRAGMA locking_mode = EXCLUSIVE");
  }

  void run(const std::string& sql) {
    require(sqlite3_exec(database_.get(), sql.c_str(), nullptr, nullptr, nullptr) == SQLITE_OK);
  }
  Statement prepare(const std::string& sql) {
    sqlite3_stmt* statement = nullptr;
    require(sqlite3_prepare_v2(database_.get(), sql.c_str(), -1, &statement, nullptr) == SQLITE_OK);
    return {statement, sqlite3_finalize};
  }
  bool has_row(sqlite3_stmt* statement) {
    const int status = sqlite3_step(statement);
    require(status == SQLITE_ROW || status == SQLITE_DONE);
    sqlite3_reset(statement);
    return status == SQLITE_ROW;
  }

 private:
  void require(bool holds) {
    if (!holds) {
      throw std::runtime_error(sqlite3_errmsg(database_.get()));
    }
  }

  std::unique_ptr<sqlite3, decltype(&sqlite3_close)> database_{nullptr, sqlite3_close};
};

void bind_text(sqlite3_stmt* statement, int place, std::string_view text) {
  sqlite3_bind_text(statement, place, text.data(), static_cast<int>(text.size()), SQLITE_STATIC);
}

}  // namespace

void run_sqlite(const Job& job) {
  const Schema schema = schema_of(job.workload);
  Database database;
  measure_load([&] {
    // The transaction stays open, so that no query pays for one.
    database.run("BEGIN");
    std::map<std::string, Database::Statement, std::less<> > inserts;
    for (const std::string& table : schema.tables) {
      database.run("CREATE TABLE `" + table +
                   "`(a TEXT, b TEXT, n INTEGER, PRIMARY KEY(a, b)) WITHOUT ROWID");
      inserts.emplace(table, database.prepare("INSERT INTO `" + table + "` VALUES(?, ?, ?)"));
    }
    read_facts(job, [&](const Fact& fact) {
      sqlite3_stmt* insert = inserts.find(fact.kind)->second.get();
      bind_text(insert, 1, fact.first);
      bind_text(insert, 2, fact.second);
      sqlite3_bind_int64(insert, 3, fact.number);
      database.has_row(insert);
    });
  });
  const Database::Statement query = database.prepare(schema.query);
  const int places = sqlite3_bind_parameter_count(query.get());
  const bool reads_resource = sqlite3_bind_parameter_name(query.get(), 1) != nullptr;
  measure_checks(job, [&](const Request& request) {
    if (reads_resource) {
      bind_text(query.get(), 1, request.resource);
    }
    bind_text(query.get(), 2, request.member);
    for (int place = 3; place <= places; ++place) {
      sqlite3_bind_int64(query.get(), place, request.numbers[static_cast<std::size_t>(place - 3)]);
    }
    return database.has_row(query.get());
  });
}

}  // namespace bench

#endif
