#pragma once

#include <string>
#include <vector>

#include "authz/library/decide/decision.hpp"

namespace rtcheck::authz {

class JsonWriter;

/// Writes the field `key` as an object. The literals are written as raw JSON, so an integer of any
/// size stays exact.
void write_values(JsonWriter& writer, std::string_view key, const std::vector<NamedValue>& values);

/// The field `diagnostics`, if there are any.
void write_diagnostics(JsonWriter& writer, const std::vector<Diagnostic>& diagnostics);

/// The field `cause`, if there is one.
void write_cause(JsonWriter& writer, Cause cause);

/// Writes the verdict, with its missing parameters or its cause.
void write_verdict(JsonWriter& writer, const Answer& answer);

/// One line, without its newline. docs/reference/command.md lists the fields.
std::string decision_json(const Decision& decision);

/// The result of `compile`.
std::string program_json(std::string_view program, const std::vector<Diagnostic>& diagnostics);

}  // namespace rtcheck::authz
