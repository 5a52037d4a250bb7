#pragma once

#include "authz/command/shared/invocation.hpp"
#include "authz/command/shared/output.hpp"

namespace rtcheck::cli {

/// False if the first word is none of these commands.
bool parse_audit_command(std::vector<std::string> words, Invocation& invocation);

// These throw InputError.
ExitStatus run_command(const ListMembers& members, const Invocation& invocation);
ExitStatus run_command(const ListRoles& roles, const Invocation& invocation);
ExitStatus run_command(const DiffPolicies& diff, const Invocation& invocation);
ExitStatus run_command(const Analyze& analyze, const Invocation& invocation);
ExitStatus run_command(const LintPolicy& lint, const Invocation& invocation);
ExitStatus run_command(const RunTests& tests, const Invocation& invocation);
ExitStatus run_command(const Format& format, const Invocation& invocation);
ExitStatus run_command(const WriteReport& report, const Invocation& invocation);

/// `1 role`, `2 roles`.
inline std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

}  // namespace rtcheck::cli
