#include "engine/evaluate/tabled/tracer.hpp"

#include <algorithm>

namespace rtcheck::engine {

TracedCall& Tracer::entry(TableId table) {
  trace_.resize(std::max(trace_.size(), index_of(table) + 1));
  return trace_[table];
}

void Tracer::arrive(TableId table, const Branch& branch, std::size_t progress,
                    const Literal* literal) {
  std::vector<Attempt>& attempts = entry(table).attempts;
  const auto [position, is_new] = positions_.try_emplace(
      {table, branch.clause.origin, branch.clause.rule, branch.clause.constants}, attempts.size());
  Attempt& attempt = is_new ? attempts.emplace_back() : attempts[position->second];
  latest_ = is_new || progress > attempt.progress ? &attempt : nullptr;
  if (latest_ == nullptr) {
    return;
  }
  attempt = {.clause = branch.clause,
             .progress = progress,
             .failed_literal = literal,
             .variables = branch.variables,
             .callee = attempt.callee};
  for (Value& value : attempt.variables) {
    value = branch.store ? branch.store->resolve(value) : value;
    value = value.is_constant() ? value : Value::unbound();
  }
}

void Tracer::call(TableId callee) {
  if (latest_ != nullptr) {
    latest_->callee = callee;
  }
}

void Tracer::describe(TableId table, RelationId relation, Values arguments, std::size_t answers) {
  TracedCall& call = entry(table);
  call.relation = relation;
  call.arguments.assign(arguments.begin(), arguments.end());
  call.answers = answers;
}

}  // namespace rtcheck::engine
