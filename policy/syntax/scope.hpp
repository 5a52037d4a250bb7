#pragma once

#include <functional>
#include <map>
#include <vector>

#include "engine/base/value_pool.hpp"
#include "policy/syntax/ast.hpp"
#include "policy/syntax/parse_tree.hpp"

namespace rtcheck::policy {

/// Gives the id of the parameter with that name, which is used at that place.
using ParameterLookup = std::function<ParameterId(std::string_view, Span)>;

/// What the names in one statement refer to, while its parse tree is read.
class Scope {
 public:
  Scope(engine::ValuePool& pool, const ParameterLookup& parameters, Diagnostics& diagnostics,
        std::size_t digit_limit = max_digits)
      : pool_(&pool),
        parameters_(&parameters),
        diagnostics_(&diagnostics),
        digit_limit_(digit_limit) {}

  /// The most digits allowed in a constant that is computed from others.
  [[nodiscard]] std::size_t digit_limit() const { return digit_limit_; }
  [[nodiscard]] engine::ValuePool& pool() const { return *pool_; }
  void error(Span span, std::string message, std::string hint) const {
    diagnostics_->error(span, std::move(message), std::move(hint));
  }

  void warn(Span span, std::string message, std::string hint) const {
    diagnostics_->warning(span, std::move(message), std::move(hint));
  }

  /// A word or a string, interned.
  [[nodiscard]] Value name(Node node) const;
  [[nodiscard]] ParameterId parameter(Node node) const {
    return (*parameters_)(node.text(), node.span());
  }
  VariableId variable(Node node);
  /// Declares a variable of `some`, which lasts until `release`.
  VariableId quantify(Node node);
  void release(const std::vector<VariableId>& quantified);
  /// Moves the variables into the complete statement, and numbers its formulas.
  void finish(Statement& statement) &&;

 private:
  VariableId add_variable(Value name, Span span);

  engine::ValuePool* pool_;
  const ParameterLookup* parameters_;
  Diagnostics* diagnostics_;
  std::size_t digit_limit_;
  IdVector<VariableId, Variable> variables_;
  std::map<Value, VariableId> visible_;
};

}  // namespace rtcheck::policy
