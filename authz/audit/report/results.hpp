#pragma once

#include "authz/audit/diff/policy_diff.hpp"
#include "authz/audit/lint/lint.hpp"
#include "authz/support/json/json_writer.hpp"

namespace rtcheck::audit {

// The results that both a command and the report show. These write the fields of a JSON object,
// which docs/reference/audits.md lists.
void write_fields(authz::JsonWriter& writer, const policy::Citation& statement);
void write_fields(authz::JsonWriter& writer, const Example& example);
void write_fields(authz::JsonWriter& writer, const PolicyDiff& diff);
void write_fields(authz::JsonWriter& writer, const Lint& lint);

/// `clean`, `findings` or `unknown`.
std::string_view verdict_of(const Lint& lint);

/// Such as `Ben gains Acme.pay where amount >= 5`.
std::string summary_of(const Difference& difference);

/// The name, with a note if it represents a class of unnamed principals.
std::string principal_text(std::string_view name, bool is_representative);

}  // namespace rtcheck::audit
