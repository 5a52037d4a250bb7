#include "authz/service/store/place.hpp"

#include <algorithm>
#include <filesystem>

#include "engine/text/unicode.hpp"

namespace rtcheck::store {
namespace {

/// As in `host=db dbname=rt`, but also `Server=db;Database=rt`.
bool resembles_settings(const std::string& place) {
  const std::size_t first = place.find('=');
  const std::size_t second = place.find('=', first + 1);
  return first != std::string::npos &&
         (is_connection_string(place) ||
          (second != std::string::npos && place.find_first_of(" ;", first) < second));
}

/// As in `postgres:rt` or `user:secret@db`.
bool resembles_url(std::string_view place) {
  const std::string start =
      engine::ascii_lower(std::string(engine::trimmed(place.substr(0, place.find('/')))));
  const std::size_t colon = start.find(':');
  return colon != std::string::npos &&
         (start.starts_with("postgres") || start.find('@', colon) != std::string::npos);
}

}  // namespace

bool mentions_password(std::string_view text) {
  std::string lower = engine::ascii_lower(std::string(text));
  std::erase(lower, ' ');
  return lower.find("password=") != std::string::npos || lower.find("pwd=") != std::string::npos;
}

std::unique_ptr<Database> open_place(const std::string& place, IfAbsent if_absent) {
  if (place.starts_with("postgresql://") || place.starts_with("postgres://")) {
    return open_postgres(place);
  }
  if (place.find("://") != std::string::npos) {
    throw Failure("only postgresql:// URLs are supported");
  }
  const bool is_path =
      place.starts_with('/') || place.starts_with("./") || place.starts_with("../");
  if (is_path || !(resembles_settings(place) || resembles_url(place) || mentions_password(place))) {
    return open_sqlite(place, if_absent);
  }
  std::error_code ignored;
  if (!std::filesystem::exists(place, ignored)) {
    if (is_connection_string(place)) {
      return open_postgres(place);
    }
    throw Failure(
        "this is neither a PostgreSQL URL nor a valid connection string; for an SQLite file of "
        "such a name, put ./ before it");
  }
  // Releases up to 0.4.0 made such a file in place of connecting. Either could be the one with the
  // bans.
  if (is_connection_string(place) || mentions_password(place)) {
    throw Failure(
        "this is a connection string, but an SQLite file has it as its name; export that file, "
        "with ./ before its name, and delete it");
  }
  return open_sqlite(place, if_absent);
}

}  // namespace rtcheck::store
