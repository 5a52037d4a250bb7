#include "authz/service/store/database.hpp"

#include <libpq-fe.h>
#include <poll.h>
#include <array>
#include <ranges>
#include <thread>
#include <utility>
#include <vector>
#include "authz/service/store/place.hpp"
#include "authz/support/input_error.hpp"

namespace rtcheck::store {
namespace {

using Result = std::unique_ptr<PGresult, decltype(&PQclear)>;

using Options = std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)>;
using Clock = std::chrono::steady_clock;

/// Null if the target is not valid. libpq's own error would quote it, password and all.
Options options_of(const std::string& target) {
  return {PQconninfoParse(target.c_str(), nullptr), PQconninfoFree};
}

/// Whether libpq may take part of a password for a host, a port or a database, and so quote it in
/// an error.
bool may_leak_password(const std::string& target, const Options& options) {
  // As in `user= password=x`, where a variable was empty.
  for (const PQconninfoOption* option = options.get(); option->keyword != nullptr; ++option) {
    if (option->val != nullptr && mentions_password(option->val)) {
      return true;
    }
  }
  const std::size_t scheme_end = target.find("://");
  const std::string_view url = std::string_view(target).substr(
      scheme_end == std::string::npos ? target.size() : scheme_end + 3);
  const std::size_t last = url.rfind('@');
  return last != std::string_view::npos && url.find_first_of("/@") < last && url.find(':') < last;
}

/// libpq gives a line for each host, and indents its hints.
std::string causes_in(std::string_view message) {
  std::string causes;
  for (const auto part : std::views::split(message, '\n')) {
    if (const std::string_view line(part.begin(), part.end());
        !line.empty() && !line.starts_with('\t')) {
      causes.append(causes.empty() ? "" : "; ").append(line);
    }
  }
  return causes;
}

/// A character that the database cannot encode is the entry's fault, so retrying would not help.
void refuse_untranslatable(const PGresult* result) {
  const char* state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
  if (state != nullptr && std::string_view(state) == "22P05") {
    throw authz::InputError("the database's encoding lacks a character of an entry",
                            "export the store, and import it into a database in UTF8");
  }
}

class Postgres : public Database {
 public:
  explicit Postgres(const std::string& target) {
    const Options options = options_of(target);
    if (!options) {
      throw Failure("this is not a valid PostgreSQL URL");
    }
    if (!connect(target, "read-write")) {
      const std::string causes = causes_in(PQerrorMessage(connection_.get()));
      if (!connect(target, "standby")) {
        throw Failure(may_leak_password(target, options)
                          ? "cannot connect, and the cause could quote a password; look for an "
                            "empty value, and in a URL percent-encode each `@` and `/` of a value"
                          : causes);
      }
    }
    require(PQsetnonblocking(connection_.get(), 1) == 0);
    PQsetNoticeProcessor(
        connection_.get(), [](void* /*unused*/, const char* /*unused*/) {}, nullptr);
  }

  using Database::run;
  void run(const char* sql, std::initializer_list<std::string_view> values,
           const TakeRow& take) override {
    const std::vector<std::string> texts(values.begin(), values.end());
    std::vector<const char*> pointers;
    pointers.reserve(texts.size());
    for (const std::string& text : texts) {
      if (text.find('\0') != std::string::npos) {
        throw Failure("a text has a NUL byte");
      }
      pointers.push_back(text.c_str());
    }
    require(PQsendQueryParams(connection_.get(), sql, static_cast<int>(pointers.size()), nullptr,
                              pointers.data(), nullptr, nullptr, 0) == 1);
    const Result result = next_result();
    while (next_result()) {
    }
    refuse_untranslatable(result.get());
    require(PQresultStatus(result.get()) == PGRES_COMMAND_OK ||
            PQresultStatus(result.get()) == PGRES_TUPLES_OK);
    std::vector<std::string_view> row;
    for (int i = 0; i < PQntuples(result.get()); ++i) {
      row.clear();
      for (int column = 0; column < PQnfields(result.get()); ++column) {
        row.emplace_back(PQgetvalue(result.get(), i, column));
      }
      take(row);
    }
  }

  // The lock is held until the commit is visible, so revisions become visible in their order.
  void begin(Access access) override {
    if (access == Access::read) {
      run("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
      return;
    }
    if (is_standby()) {
      throw Failure("it is a standby, which takes no writes, and no primary was found");
    }
    run("BEGIN ISOLATION LEVEL READ COMMITTED");
    run("SELECT pg_advisory_xact_lock(hashtext('rtcheck'), hashtext(current_schema()))");
  }

  bool has_table(std::string_view name) override {
    bool has = false;
    bool is_further_on = false;
    run("SELECT schemaname = current_schema() FROM pg_tables WHERE tablename = $1 AND "
        "(schemaname = current_schema() OR "
        "(current_schema() = current_user AND schemaname = ANY (current_schemas(false))))",
        {name}, [&](Row row) { (row[0] == "t" ? has : is_further_on) = true; });
    // The default search path starts with the user's schema as soon as that exists.
    if (is_further_on && !has) {
      throw Failure(
          "the user's schema hides a store in another; choose one, as with "
          "?options=-csearch_path%3Dpublic");
    }
    return has;
  }

  void adopt() override {
    run("SELECT set_config('synchronous_commit', 'on', false) WHERE "
        "current_setting('synchronous_commit') = 'off'");
    run("SET lock_timeout = '5s'");
    // A writer that hangs must not keep the lock.
    run("SET idle_in_transaction_session_timeout = '60s'");
  }

  // A standby answers even when it is cut off from its primary, or has stopped replaying. One that
  // has never streamed gives no sign of either.
  std::optional<Clock::time_point> replayed_until() override {
    if (!is_standby()) {
      return std::nullopt;
    }
    const Clock::time_point now = Clock::now();
    run("SELECT pg_last_wal_receive_lsn(), EXISTS (SELECT FROM pg_stat_wal_receiver), "
        "pg_last_wal_replay_lsn() >= pg_last_wal_receive_lsn(), pg_last_wal_replay_lsn() >= $1",
        {awaited_position_}, [&](Row row) {
          const std::string_view received = row[0];
          const bool is_streaming = row[1] == "t";
          if (received.empty() || (is_streaming && row[2] == "t")) {
            replayed_until_ = now;
          } else if (is_streaming && row[3] == "t") {
            // Under steady writes it may never have replayed all that it has received.
            replayed_until_ = std::max(replayed_until_, std::exchange(awaited_since_, now));
            awaited_position_ = received;
          }
        });
    return replayed_until_;
  }

  void announce() override { run("NOTIFY rtcheck"); }

  void wait(std::chrono::milliseconds longest) override {
    if (is_standby()) {
      std::this_thread::sleep_for(std::min(longest, polling_interval));
    } else if (!std::exchange(is_listening_, true)) {
      run("LISTEN rtcheck");
    } else if (!take_notices()) {
      pollfd socket{.fd = PQsocket(connection_.get()), .events = POLLIN, .revents = 0};
      poll(&socket, 1, static_cast<int>(longest.count()));
      take_notices();
    }
  }

 private:
  bool connect(const std::string& target, const char* session_attributes) {
    // The target comes later in the list, and so overrides the timeouts and the attributes.
    const std::array keys{"connect_timeout",
                          "tcp_user_timeout",
                          "keepalives_idle",
                          "keepalives_interval",
                          "fallback_application_name",
                          "target_session_attrs",
                          "dbname",
                          "client_encoding",
                          static_cast<const char*>(nullptr)};
    const std::array values{"5",
                            "5000",
                            "5",
                            "1",
                            "rtcheck",
                            session_attributes,
                            target.c_str(),
                            "UTF8",
                            static_cast<const char*>(nullptr)};
    connection_.reset(PQconnectdbParams(keys.data(), values.data(), 1));
    return PQstatus(connection_.get()) == CONNECTION_OK;
  }

  /// A standby may be promoted, but a primary never becomes a standby.
  bool is_standby() {
    if (may_be_standby_) {
      run("SELECT pg_is_in_recovery()", {}, [&](Row row) { may_be_standby_ = row[0] == "t"; });
    }
    return may_be_standby_;
  }

  void require(bool succeeded) const {
    if (!succeeded) {
      const std::string_view message = PQerrorMessage(connection_.get());
      throw Failure(std::string(message.substr(0, message.find('\n'))));
    }
  }

  /// The timeouts of TCP do not notice a server that hangs.
  Result next_result() {
    constexpr int longest_silence_milliseconds = 10'000;
    for (int unsent = PQflush(connection_.get()); unsent != 0 || PQisBusy(connection_.get()) == 1;
         unsent = PQflush(connection_.get())) {
      require(unsent >= 0);
      pollfd socket{.fd = PQsocket(connection_.get()),
                    .events = static_cast<short>(unsent == 0 ? POLLIN : POLLIN | POLLOUT),
                    .revents = 0};
      if (poll(&socket, 1, longest_silence_milliseconds) == 0) {
        throw Failure("the database does not answer");
      }
      require(PQconsumeInput(connection_.get()) == 1);
    }
    return {PQgetResult(connection_.get()), PQclear};
  }

  bool take_notices() {
    require(PQconsumeInput(connection_.get()) == 1);
    bool has_any = false;
    while (PGnotify* notice = PQnotifies(connection_.get())) {
      PQfreemem(notice);
      has_any = true;
    }
    return has_any;
  }

  std::unique_ptr<PGconn, decltype(&PQfinish)> connection_{nullptr, PQfinish};
  bool is_listening_ = false;
  bool may_be_standby_ = true;
  Clock::time_point replayed_until_ = Clock::time_point::min();
  /// A position in the write-ahead log that the standby had received at `awaited_since_`.
  std::string awaited_position_ = "0/0";
  Clock::time_point awaited_since_ = Clock::time_point::min();
};

}  // namespace

std::unique_ptr<Database> open_postgres(const std::string& target) {
  return std::make_unique<Postgres>(target);
}

bool is_connection_string(const std::string& text) { return options_of(text) != nullptr; }

}  // namespace rtcheck::store
