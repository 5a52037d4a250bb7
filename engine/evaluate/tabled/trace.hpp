#pragma once

#include <vector>

#include "engine/datalog/rule.hpp"

namespace rtcheck::engine {

enum class TableId : std::uint32_t {};

/// How far a clause got for one call.
struct Attempt {
  Clause clause{};
  /// How many literals it passed.
  std::size_t progress = 0;
  /// The literal that it never passed; null if it passed them all.
  const Literal* failed_literal = nullptr;
  /// The variables' values on reaching that literal. Any that was not a constant is unbound.
  std::vector<Value> variables{};
  /// The call made by the last atom that the clause reached, which may be `failed_literal`.
  TableId callee = none<TableId>;
};

struct TracedCall {
  RelationId relation = none<RelationId>;
  std::vector<Value> arguments{};
  std::size_t answers = 0;
  std::vector<Attempt> attempts{};
};

/// What a goal-directed search tried, for telling why it failed. The goal comes first.
using Trace = IdVector<TableId, TracedCall>;

}  // namespace rtcheck::engine
