#pragma once

#include <map>

#include "engine/evaluate/rules/branch.hpp"
#include "engine/evaluate/tabled/trace.hpp"

namespace rtcheck::engine {

/// Keeps the furthest attempt of each clause for each call.
class Tracer {
 public:
  /// Records that a branch has reached `literal`, which is null at the end of the body.
  void arrive(TableId table, const Branch& branch, std::size_t progress, const Literal* literal);
  /// Records the call made by the literal of the latest `arrive`.
  void call(TableId callee);
  /// Completes the trace with what was called, and how many answers it has.
  void describe(TableId table, RelationId relation, Values arguments, std::size_t answers);

  [[nodiscard]] const Trace& trace() const { return trace_; }

 private:
  TracedCall& entry(TableId table);

  Trace trace_;
  std::map<std::tuple<TableId, Origin, const Rule*, const Value*>, std::size_t> positions_;
  Attempt* latest_ = nullptr;
};

}  // namespace rtcheck::engine
