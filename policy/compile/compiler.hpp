#pragma once

#include <optional>
#include <string>

#include "policy/check/policy.hpp"
#include "policy/compile/compiled_policy.hpp"

namespace rtcheck::policy {

/// Translates a checked policy to Datalog with addition constraints and the relations D
/// (difference) and M (multiplication).
CompiledPolicy compile(const Policy& policy);

/// Whether the size of the rules must stay linear in the text. A head is compiled again for each
/// branch of its body, so without a limit it can grow quadratically.
enum class Growth : std::uint8_t { any, linear };

struct TooManyRules : std::exception {
  explicit TooManyRules(Span statement) : span(statement) {}
  Span span;
};

/// Adds statements with constant owners, numbered from `first`, to a copy of a compiled policy.
/// `policy` must have the parameters that they use. Throws TooManyRules.
CompiledPolicy extend(const CompiledPolicy& base, const Policy& policy,
                      std::span<const Statement> statements, StatementId first, Growth growth);

/// The role names that an exclusion reads, directly or through others.
std::set<Value> excluded_roles(const CompiledPolicy& compiled);

/// `roles` must have the statement's role names.
engine::Edge edge_of(const PlainStatement& statement, StatementId id, const RoleRelations& roles);

/// The goal that asks whether `member` has a role of one step, with its arguments. Nullopt if the
/// policy lacks that role or a tested attribute, in which case no one has the role.
std::optional<engine::Draft> compile_goal(const Formula& role, Value member, const Policy& policy,
                                          const CompiledPolicy& compiled,
                                          const engine::ValuePool& pool);

/// The program as `.dl` text, each statement's rules under its place and text.
std::string datalog_text(const Policy& policy, const CompiledPolicy& compiled);

}  // namespace rtcheck::policy
