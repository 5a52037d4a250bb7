#pragma once

#include <string>
#include <vector>

#include "authz/library/decide/decision.hpp"

namespace rtcheck::authz {

class JsonWriter;

/// A field with an object. A literal is spelled as JSON spells it, so an integer of any size stays
/// exact.
void write_values(JsonWriter& writer, std::string_view key, const std::vector<NamedValue>& values);

/// The field `diagnostics`, if there are any.
void write_diagnostics(JsonWriter& writer, const std::vector<Diagnostic>& diagnostics);

/// The field `cause`, if there is one.
void write_cause(JsonWriter& writer, Cause cause);

/// The verdict, with what it lacks or its cause.
void write_verdict(JsonWriter& writer, const Answer& answer);

/// One line, without its newline. docs/commands.md lists the fields.
std::string decision_json(const Decision& decision);

/// The result of `compile`.
std::string program_json(std::string_view program, const std::vector<Diagnostic>& diagnostics);

}  // namespace rtcheck::authz
