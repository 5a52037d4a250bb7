#pragma once

#include <optional>
#include <string>

#include "policy/check/policy.hpp"
#include "policy/compile/compiled_policy.hpp"

namespace rtcheck::policy {

/// Translates a checked policy to Datalog over addition constraints, D and M.
CompiledPolicy compile(const Policy& policy);

/// A head is compiled again for each choice of its body, so rules can grow with the square of the
/// text.
enum class Growth : std::uint8_t { any, linear };

struct TooManyRules : std::exception {
  explicit TooManyRules(Span statement) : span(statement) {}
  Span span;
};

/// Adds statements with constant owners, numbered from `first`, to a copy of a compiled policy. The
/// policy has the parameters that they use. Throws TooManyRules.
CompiledPolicy extend(const CompiledPolicy& base, const Policy& policy,
                      std::span<const Statement> statements, StatementId first, Growth growth);

/// The role names that an exclusion reads, directly or through others.
std::set<Value> excluded_roles(const CompiledPolicy& compiled);

/// The roles must be there.
engine::Edge edge_of(const PlainStatement& statement, StatementId id, const RoleRelations& roles);

/// The goal that asks whether `member` has a role of one step, with its arguments. Nothing if
/// the policy lacks that role or a tested attribute, so that no one has it.
std::optional<engine::Draft> compile_goal(const Formula& role, Value member, const Policy& policy,
                                          const CompiledPolicy& compiled,
                                          const engine::ValuePool& pool);

/// The program as `.dl` text, each statement's rules under its place and text.
std::string datalog_text(const Policy& policy, const CompiledPolicy& compiled);

}  // namespace rtcheck::policy
