#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/base/value_pool.hpp"
#include "engine/datalog/dependency.hpp"
#include "engine/datalog/rule.hpp"
#include "engine/text/diagnostics.hpp"

namespace rtcheck::engine::read {

struct Expression {
  enum class Form : std::uint8_t { constant, variable, wildcard, sum, product, power, negative };

  Form form = Form::constant;
  Span span{};
  Value value{};
  std::string name{};
  std::vector<Expression> operands{};

  static Expression variable(std::string name, Span span) {
    return {.form = Form::variable, .span = span, .name = std::move(name)};
  }
};

/// An atom, or without a name a comparison of two arguments.
struct Condition {
  Span span{};
  std::string name{};
  std::vector<Expression> arguments{};
  Comparison comparison = Comparison::equal;
  bool negated = false;
  /// The `k` of `AtLeast(k, ...)`, or zero.
  std::uint32_t threshold = 0;
};

using Conditions = std::vector<Condition>;

struct WrittenRule {
  Span span{};
  Condition head{};
  Conditions body{};
  /// Set if the rule declares an input relation.
  std::optional<Dependency> input{};
};

/// What every kind of file is read into.
struct WrittenProgram {
  /// The states or lines, which exist even if no rule leads to them.
  Conditions declared{};
  std::vector<WrittenRule> rules{};
};

/// What reading needs besides the text.
struct Reader {
  const Sources& sources;
  ValuePool& pool;
  Diagnostics& diagnostics;
};

/// Visits the constants, variables and wildcards of an expression, or of a list of conditions.
template <class Tree>
void for_each_leaf(Tree& tree, const auto& visit) {
  if constexpr (std::is_same_v<const Tree, const Expression>) {
    if (tree.operands.empty()) {
      visit(tree);
    }
    for (auto& operand : tree.operands) {
      for_each_leaf(operand, visit);
    }
  } else if constexpr (std::is_same_v<const Tree, const Condition>) {
    for (auto& argument : tree.arguments) {
      for_each_leaf(argument, visit);
    }
  } else {
    for (auto& condition : tree) {
      for_each_leaf(condition, visit);
    }
  }
}

}  // namespace rtcheck::engine::read
