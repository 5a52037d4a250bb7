#pragma once

#include <limits>

#include "engine/base/value_pool.hpp"
#include "engine/datalog/clause_filter.hpp"
#include "policy/syntax/statement_list.hpp"

namespace rtcheck::authz {

enum class ProofStepId : std::uint32_t {};

struct AttributeValue {
  engine::Value name;
  engine::Value value;
  /// How much the value grows with each application of a repeated step.
  engine::Value stride = engine::Value::small(0);
};

/// One statement, applied: it puts `member` into `owner.role`. Slices are in the proof's arenas.
struct ProofStep {
  policy::StatementId statement;
  engine::Value owner;
  engine::Value role;
  engine::Value member;
  /// In the order of the statement's head.
  engine::Slice attributes;
  /// One for each variable of the statement; unbound for those of branches not taken.
  engine::Slice variables;
  /// The steps that prove the memberships that this step uses. They all come after it.
  engine::Slice premises;
  /// The `not` and `except` formulas over roles or `some` that this step assumes to hold.
  engine::Slice absences;
  /// How often the statement is applied. Each application after the first may use the membership
  /// from the previous one. `variables` belong to the first application, and `attributes` to the
  /// last.
  engine::Value count = engine::Value::small(1);
  /// How much each variable grows from one application to the next, stored in `Proof::variables`.
  /// Empty if `count` is one.
  engine::Slice strides{};
};

/// Why a request is permitted, in the policy's own terms. The first step gives the membership
/// that was asked for.
struct Proof {
  engine::IdArena<ProofStepId, ProofStep> steps;
  engine::Arena<AttributeValue> attributes;
  engine::Arena<engine::Value> variables;
  engine::Arena<ProofStepId> premises;
  engine::Arena<policy::FormulaId> absences;
};

/// What a proof must show.
struct Question {
  /// A membership of `this`, in a role of one step whose owner is a literal.
  const policy::Formula* role;
  engine::Value member;
  /// By ParameterId; unbound where missing.
  engine::Values parameters;
  /// Holds the values of the policy, the question and the proof.
  const engine::ValuePool* pool;
  /// Says which credentials are valid for this request. Needed only if the policy has any.
  engine::ClauseFilter* filter = nullptr;
  /// Limits the checker's arithmetic on large integers. Its other work is bounded by the size of
  /// the proof.
  std::uint64_t budget = std::numeric_limits<std::uint64_t>::max();
};

}  // namespace rtcheck::authz
