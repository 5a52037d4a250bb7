#include "policy/analysis/normal_text.hpp"

#include <fmt/format.h>
#include <algorithm>

namespace rtcheck::policy {
namespace {

class NormalWriter {
 public:
  NormalWriter(const Statement& statement, const Policy& policy)
      : statement_(statement), policy_(policy) {}

  [[nodiscard]] std::string head() const {
    std::vector<std::string> attributes;
    attributes.reserve(statement_.attributes.size());
    for (const Attribute& attribute : statement_.attributes) {
      attributes.push_back(text(attribute.name) + (attribute.value ? text(*attribute.value) : "_"));
    }
    return text(statement_.owner) + text(statement_.owner_pattern) + text(statement_.role) +
           in_any_order(std::move(attributes));
  }

  [[nodiscard]] std::string text(const Formula& formula) const {
    std::vector<std::string> operands;
    operands.reserve(formula.operands.size());
    for (const Expression& operand : formula.operands) {
      operands.push_back(text(operand));
    }
    Comparison comparison = formula.comparison;
    if (formula.kind == Formula::Kind::one_of) {
      std::sort(operands.begin() + 1, operands.end());
    } else if (formula.kind == Formula::Kind::comparison && operands[0] > operands[1]) {
      std::swap(operands[0], operands[1]);
      comparison = mirrored(comparison);
    }
    std::string whole =
        fmt::format("f{},{},{}({}", fmt::underlying(formula.kind), fmt::underlying(comparison),
                    formula.threshold, fmt::join(operands, ""));
    for (const VariableId id : formula.quantified) {
      whole += text(id);
    }
    for (const Step& step : formula.path) {
      std::vector<std::string> tests;
      tests.reserve(step.arguments.size());
      for (const Argument& argument : step.arguments) {
        tests.push_back(text(argument.name) + symbol_of(argument.comparison) +
                        text(argument.value));
      }
      whole += '.' + text(step.role) + in_any_order(std::move(tests));
    }
    std::vector<std::string> parts;
    add_parts(formula, parts);
    return whole + in_any_order(std::move(parts)) + ')';
  }

 private:
  /// Parentheses within a conjunction or a disjunction make no difference.
  void add_parts(const Formula& formula, std::vector<std::string>& texts) const {
    const bool is_associative =
        formula.kind == Formula::Kind::all || formula.kind == Formula::Kind::any;
    for (const Formula& part : formula.parts) {
      if (is_associative && part.kind == formula.kind) {
        add_parts(part, texts);
      } else {
        texts.push_back(text(part));
      }
    }
  }

  static std::string in_any_order(std::vector<std::string> texts) {
    std::ranges::sort(texts);
    return texts.empty() ? "" : fmt::format("[{}]", fmt::join(texts, ","));
  }

  [[nodiscard]] std::string text(Value value) const {
    if (value.is_string()) {
      return fmt::format("s{}:{}", policy_.pool.text(value).size(), policy_.pool.text(value));
    }
    return value.is_constant() ? literal_text(value, policy_.pool) + ';' : "";
  }

  [[nodiscard]] std::string text(VariableId id) const {
    return fmt::format("?{}:{};", index_of(id), fmt::underlying(statement_.variables[id].sorts));
  }

  [[nodiscard]] std::string text(const Expression& expression) const {
    switch (expression.kind) {
      case Expression::Kind::literal: return text(expression.value);
      case Expression::Kind::member: return "this;";
      case Expression::Kind::parameter:
        return '$' + policy_.names->parameters[expression.parameter].name + ';';
      case Expression::Kind::variable: return text(expression.variable);
      case Expression::Kind::chain: break;
    }
    const Operator last = expression.operands.back().joined_by;
    const bool is_product = std::ranges::all_of(
        std::span(expression.operands).subspan(1),
        [](const Expression& operand) { return operand.joined_by == Operator::multiply; });
    std::vector<std::string> operands;
    operands.reserve(expression.operands.size());
    for (const Expression& operand : expression.operands) {
      operands.push_back(fmt::format(
          "o{}:{}", fmt::underlying(is_product ? last : operand.joined_by), text(operand)));
    }
    if (is_product || last == Operator::add || last == Operator::subtract) {
      std::ranges::sort(operands);
    }
    return fmt::format("{{{}}}", fmt::join(operands, ""));
  }

  const Statement& statement_;
  const Policy& policy_;
};

}  // namespace

std::string normal_text(const Formula& formula, const Statement& statement, const Policy& policy) {
  return NormalWriter(statement, policy).text(formula);
}

std::string normal_head(const Statement& statement, const Policy& policy) {
  return NormalWriter(statement, policy).head();
}

}  // namespace rtcheck::policy
