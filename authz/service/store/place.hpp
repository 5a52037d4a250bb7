#pragma once

#include <string>

#include "authz/service/store/database.hpp"

namespace rtcheck::store {

/// Opens what `--store` names: a PostgreSQL URL, a connection string of libpq, or else an SQLite
/// file. It refuses what looks like another way to name a server, since a new, empty file of that
/// name would lack the stored bans, and could show a password.
std::unique_ptr<Database> open_place(const std::string& place, IfAbsent if_absent);

/// Whether the text has `password=` or `pwd=`, in any letter case.
bool mentions_password(std::string_view text);

}  // namespace rtcheck::store
