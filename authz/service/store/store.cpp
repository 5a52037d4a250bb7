#include "authz/service/store/store.hpp"

#include <fmt/core.h>
#include <charconv>

#include "authz/service/store/place.hpp"
#include "authz/support/crypto/bytes.hpp"

namespace rtcheck::store {
namespace {

constexpr std::string_view schema_version = "1";
/// A reader that is further behind starts over.
constexpr std::uint64_t logged_revisions = 100'000;

std::string decimal(Revision revision) {
  return std::to_string(static_cast<std::uint64_t>(revision));
}
std::string new_stamp() { return authz::to_hex(authz::random_bytes(8)); }
/// PostgreSQL cannot index a long text.
std::string digest_of(std::string_view entry) { return authz::to_hex(authz::sha256(entry)); }

void require_known_version(Database& database) {
  std::string version;
  database.run("SELECT version FROM rtcheck_head", {}, [&](Row row) { version += row[0]; });
  if (version != schema_version) {
    throw Failure(fmt::format("it has the schema version {}, and this rtcheck reads version {}",
                              version.empty() ? "(none)" : version, schema_version));
  }
}

Cursor head_of(Database& database) {
  require_known_version(database);
  Cursor head;
  database.run("SELECT revision, stamp FROM rtcheck_head", {}, [&](Row row) {
    std::uint64_t revision = 0;
    std::from_chars(row[0].begin(), row[0].end(), revision);
    head = {.revision = Revision{revision}, .stamp = std::string(row[1])};
  });
  return head;
}

void create_tables(Database& database) {
  database.begin(Database::Access::write);
  if (!database.has_table("rtcheck_head")) {
    database.run(
        "CREATE TABLE rtcheck_head (version INTEGER NOT NULL, revision BIGINT NOT NULL, stamp TEXT "
        "NOT NULL)");
    database.run("CREATE TABLE rtcheck_entries (digest TEXT PRIMARY KEY, entry TEXT NOT NULL)");
    database.run(
        "CREATE TABLE rtcheck_log (revision BIGINT NOT NULL, place INTEGER NOT NULL, stamp TEXT "
        "NOT NULL, kind TEXT NOT NULL, entry TEXT NOT NULL, PRIMARY KEY (revision, place))");
    database.run("INSERT INTO rtcheck_head VALUES ($1, 0, $2)", {schema_version, new_stamp()});
  }
  database.run("COMMIT");
}

Updates read_updates(Database& database, const Cursor& known) {
  Updates updates{.cursor = head_of(database)};
  if (updates.cursor.stamp == known.stamp) {
    return updates;
  }
  updates.starts_over = true;
  database.run("SELECT stamp FROM rtcheck_log WHERE revision = $1 AND place = 0",
               {decimal(known.revision)},
               [&](Row row) { updates.starts_over = row[0] != known.stamp; });
  const TakeRow take = [&](Row row) {
    updates.edits.push_back({.kind = row[0] == "add" ? Edit::Kind::add : Edit::Kind::remove,
                             .entry = std::string(row[1])});
  };
  if (updates.starts_over) {
    database.run("SELECT 'add', entry FROM rtcheck_entries", {}, take);
  } else {
    database.run("SELECT kind, entry FROM rtcheck_log WHERE revision > $1 ORDER BY revision, place",
                 {decimal(known.revision)}, take);
  }
  return updates;
}

Cursor write_edits(Database& database, std::span<const Edit> edits, Revision least) {
  const std::uint64_t number = std::max(static_cast<std::uint64_t>(head_of(database).revision) + 1,
                                        static_cast<std::uint64_t>(least));
  Cursor next{.revision = Revision{number}, .stamp = new_stamp()};
  const std::string revision = decimal(next.revision);
  for (std::size_t place = 0; const auto& [kind, entry] : edits) {
    if (kind == Edit::Kind::add) {
      database.run("INSERT INTO rtcheck_entries VALUES ($1, $2)", {digest_of(entry), entry});
    } else {
      database.run("DELETE FROM rtcheck_entries WHERE digest = $1", {digest_of(entry)});
    }
    database.run("INSERT INTO rtcheck_log VALUES ($1, $2, $3, $4, $5)",
                 {revision, std::to_string(place++), next.stamp,
                  kind == Edit::Kind::add ? "add" : "remove", entry});
  }
  if (number > logged_revisions) {
    database.run("DELETE FROM rtcheck_log WHERE revision <= $1",
                 {std::to_string(number - logged_revisions)});
  }
  database.run("UPDATE rtcheck_head SET revision = $1, stamp = $2", {revision, next.stamp});
  database.announce();
  return next;
}

}  // namespace

Store::Store(std::string place, IfAbsent if_absent)
    : place_(std::move(place)), if_absent_(if_absent) {
  connected();
  // If the store vanishes later, an empty one in its place would lift every ban.
  if_absent_ = IfAbsent::fail;
}

Database& Store::connected() {
  if (database_) {
    return *database_;
  }
  // The old file's log may still be in place, and SQLite would apply it to the new one.
  if (was_replaced_) {
    throw Replaced(
        "its file was moved, replaced or deleted; stop the service, and delete the -wal and -shm "
        "files before you start it on another");
  }
  auto database = open_place(place_, if_absent_);
  const bool is_there = database->has_table("rtcheck_head");
  if (is_there) {
    require_known_version(*database);
  } else if (if_absent_ == IfAbsent::fail) {
    throw Failure("there is no store in that database");
  }
  database->adopt();
  if (!is_there) {
    create_tables(*database);
    is_new_ = true;
  }
  return *(database_ = std::move(database));
}

template <class Work>
auto Store::on_database(const Work& work) {
  try {
    return work(connected());
  } catch (const Replaced&) {
    was_replaced_ = true;
    database_.reset();
    throw;
  } catch (...) {
    database_.reset();
    throw;
  }
}

Updates Store::updates_since(const Cursor& known) {
  return on_database([&](Database& database) {
    const auto asked = std::chrono::steady_clock::now();
    const auto replayed_until = database.replayed_until();
    database.begin(Database::Access::read);
    // On a primary, an older revision means a restored backup. On a standby, accepting it would
    // bring back revoked rights.
    if (replayed_until && head_of(database).revision < known.revision) {
      throw Failure("it is a standby, and lacks a revision that was read before");
    }
    Updates updates = read_updates(database, known);
    database.run("COMMIT");
    updates.is_from_standby = replayed_until.has_value();
    updates.complete_until = replayed_until.value_or(asked);
    return updates;
  });
}

void Store::wait(std::chrono::milliseconds longest) {
  on_database([&](Database& database) { database.wait(longest); });
}

Store::Writer::Writer(Store& store) : store_(store) {
  const auto begin = [](Database& database) { database.begin(Database::Access::write); };
  try {
    store_.on_database(begin);
  } catch (const Failure&) {
    // An idle connection may have outlived its server.
    store_.on_database(begin);
  }
}

Store::Writer::~Writer() {
  try {
    if (!is_committed_ && store_.database_) {
      store_.database_->run("ROLLBACK");
    }
  } catch (...) {
    store_.database_.reset();
  }
}

Updates Store::Writer::updates_since(const Cursor& known) {
  return store_.on_database([&](Database& database) { return read_updates(database, known); });
}

Cursor Store::Writer::commit(std::span<const Edit> edits, Revision least) {
  return store_.on_database([&](Database& database) {
    Cursor next = write_edits(database, edits, least);
    try {
      database.run("COMMIT");
    } catch (const Failure& failure) {
      throw UncertainCommit(failure.what());
    }
    is_committed_ = true;
    return next;
  });
}

}  // namespace rtcheck::store
