#pragma once

#include <optional>
#include <string>
#include <vector>

#include "authz/support/input_error.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::store {

/// Splits a source into store entries: each statement and declaration of policy text, or else the
/// token on each line. A plain statement gets its canonical spelling, and the others stay as
/// written. Throws authz::InputError.
std::vector<std::string> entries_in(const Source& source, std::vector<Diagnostic>& warnings);

bool is_token(std::string_view entry);
/// Whether the entry is a token or a plain statement, and so has only one spelling.
bool has_one_spelling(std::string_view entry);
/// A text that is equal for all spellings of one entry, and differs for entries that mean different
/// things.
std::string normal_form(std::string_view entry);

/// Nullopt unless the entry is a plain statement.
std::optional<PlainStatement> plain_statement_in(std::string_view entry);
std::string entry_for(const PlainStatement& statement);

/// The owner and the role name that a statement defines. `owner` is unset for an owner variable.
struct Head {
  std::optional<std::string> owner;
  std::string role;
};
/// Nullopt unless the entry is a statement.
std::optional<Head> head_in(std::string_view entry);

}  // namespace rtcheck::store
