#include "policy/check/types.hpp"

#include <fmt/core.h>

#include <bit>
#include <set>

#include "policy/syntax/source.hpp"

namespace rtcheck::policy {
namespace {

enum class TypeId : std::uint32_t {};

std::string with_article(Sorts sorts) {
  return fmt::format("{} {}", sorts == Sorts::integer ? "an" : "a", type_name(sorts));
}

/// Unification. Parameters and variables that are compared with each other form one class.
class Inference {
 public:
  Inference(const Policy& policy, Diagnostics& diagnostics)
      : policy_(policy), diagnostics_(diagnostics) {
    constexpr auto anything = static_cast<Sorts>(static_cast<unsigned>(Sorts::scalar) |
                                                 static_cast<unsigned>(Sorts::list));
    for (const Parameter& parameter : policy.names->parameters) {
      const bool is_clock = parameter.name == clock_parameter;
      classes_.add({.parent = classes_.next_id(),
                    .sorts = is_clock ? Sorts::integer : parameter.sort.value_or(anything),
                    .decided_at = parameter.span});
    }
  }

  /// Gives the class of the statement's first variable; the others follow it.
  TypeId check(const Statement& statement) {
    first_variable_ = classes_.next_id();
    for (const Variable& variable : statement.variables) {
      classes_.add(
          {.parent = classes_.next_id(), .sorts = Sorts::scalar, .decided_at = variable.first_use});
    }
    expect(statement.owner, Sorts::string);
    for (const Attribute& attribute : statement.attributes) {
      if (attribute.value) {
        expect(*attribute.value, Sorts::scalar);
      }
    }
    for_each_formula(statement.body, [&](const Formula& formula) { check(formula); });
    return first_variable_;
  }

  void check(const Formula& formula) {
    const std::vector<Expression>& operands = formula.operands;
    if (formula.kind == Formula::Kind::contains) {
      expect(operands[0], Sorts::list);
      expect(operands[1], Sorts::scalar);
    } else if (formula.kind == Formula::Kind::like || formula.kind == Formula::Kind::membership) {
      expect(operands[0], Sorts::string);
      expect(operands[1], Sorts::string);
    } else if (is_ordering(formula.comparison)) {
      expect(operands[0], Sorts::integer);
      expect(operands[1], Sorts::integer);
    } else {
      equate(operands);
    }
    for (const Step& step : formula.path) {
      for (const Argument& argument : step.arguments) {
        expect(argument.value, is_ordering(argument.comparison) ? Sorts::integer : Sorts::scalar);
      }
    }
  }

  Sorts sorts_of(TypeId id) { return classes_[root_of(id)].sorts; }

 private:
  struct Class {
    TypeId parent;
    Sorts sorts;
    Span decided_at;
  };

  TypeId root_of(TypeId id) {
    while (classes_[id].parent != id) {
      id = classes_[id].parent = classes_[classes_[id].parent].parent;
    }
    return id;
  }

  std::optional<TypeId> class_of(const Expression& expression) {
    if (expression.kind == Expression::Kind::parameter) {
      return root_of(id_at<TypeId>(index_of(expression.parameter)));
    }
    if (expression.kind == Expression::Kind::variable) {
      return root_of(id_at<TypeId>(index_of(first_variable_) + index_of(expression.variable)));
    }
    return std::nullopt;
  }

  Sorts sorts_of(const Expression& expression) {
    if (const auto id = class_of(expression)) {
      return classes_[*id].sorts;
    }
    if (expression.kind == Expression::Kind::literal) {
      // The placeholder left by an error has no value, and fits anywhere.
      return expression.value.is_constant() ? expression.value.sort() : Sorts::scalar;
    }
    return expression.kind == Expression::Kind::member ? Sorts::string : Sorts::integer;
  }

  bool expect(const Expression& expression, Sorts wanted) {
    for (const Expression& operand : expression.operands) {
      expect(operand, Sorts::integer);
    }
    const Sorts found = sorts_of(expression);
    const auto id = class_of(expression);
    if ((found & wanted) == Sorts::nothing) {
      std::string hint =
          "only ints are ordered or calculated with, and only values of one type are compared";
      if (found == Sorts::list || wanted == Sorts::list) {
        hint = "a list is a parameter on the left of `contains`, and nothing else";
      } else if (id) {
        hint = fmt::format("it has one type, which follows from {}",
                           policy_.sources->place(classes_[*id].decided_at));
      }
      diagnostics_.error(
          expression.span,
          fmt::format("expected {}, but this is {}", with_article(wanted), with_article(found)),
          hint);
      return false;
    }
    if (id && (found & wanted) != found) {
      classes_[*id].sorts = found & wanted;
      classes_[*id].decided_at = expression.span;
    }
    return true;
  }

  void equate(const std::vector<Expression>& operands) {
    Sorts common = Sorts::scalar;
    for (const Expression& operand : operands) {
      const Sorts shared = common & sorts_of(operand);
      common = shared == Sorts::nothing ? common : shared;
    }
    std::optional<TypeId> first;
    for (const Expression& operand : operands) {
      if (const auto id = expect(operand, common) ? class_of(operand) : std::nullopt) {
        first = classes_[*id].parent = first.value_or(*id);
      }
    }
  }

  const Policy& policy_;
  Diagnostics& diagnostics_;
  IdVector<TypeId, Class> classes_;
  TypeId first_variable_{};
};

void report_undeclared(const Expression& use, const Policy& policy, Diagnostics& diagnostics) {
  const std::string& name = policy.names->parameters[use.parameter].name;
  NearName near(name);
  for (const Parameter& other : policy.names->parameters) {
    if (!NearName::is_worth_searching(diagnostics.error_count())) {
      break;
    }
    if (other.is_declared) {
      near.consider(other.name);
    }
  }
  diagnostics.error(use.span, fmt::format("the parameter `{}` is not declared", name),
                    near.hint_or(fmt::format(
                        "a file that declares one parameter declares all: add `param {0}: TYPE`, "
                        "or write \"{0}\" for the text",
                        name)));
}

void report_untyped(const Expression& use, const Policy& policy, Diagnostics& diagnostics) {
  const std::string& name = policy.names->parameters[use.parameter].name;
  diagnostics.error(use.span,
                    fmt::format("the type of the parameter `{}` cannot be inferred", name),
                    fmt::format("write \"{0}\" if you mean the text; otherwise declare it, as in "
                                "`param {0}: string` or `param {0}: int`",
                                name));
}

/// Reports each parameter once, at the first use that is at fault.
void check_undeclared_parameters(std::span<const Statement> statements, const Policy& policy,
                                 Diagnostics& diagnostics) {
  std::set<ParameterId> reported;
  for (const Statement& statement : statements) {
    const bool needs_declarations = policy.names->declaring_files.contains(statement.span.file);
    for_each_leaf(statement, [&](const Expression& use) {
      if (use.kind != Expression::Kind::parameter) {
        return;
      }
      const Parameter& parameter = policy.names->parameters[use.parameter];
      const bool is_excused = parameter.is_declared || parameter.name == clock_parameter;
      if (!is_excused && (needs_declarations || !parameter.sort) &&
          reported.insert(use.parameter).second) {
        (needs_declarations ? report_undeclared : report_untyped)(use, policy, diagnostics);
      }
    });
  }
}

}  // namespace

void check_types(std::span<Statement> statements, Policy& policy, Diagnostics& diagnostics) {
  Inference inference(policy, diagnostics);
  std::vector<TypeId> first_variables;
  for (const Statement& statement : statements) {
    first_variables.push_back(inference.check(statement));
  }
  for (std::size_t i = 0; Statement& statement : statements) {
    for (std::size_t next = index_of(first_variables[i++]);
         Variable& variable : statement.variables) {
      variable.sorts = inference.sorts_of(id_at<TypeId>(next++));
    }
  }

  for (std::size_t i = 0; Parameter& parameter : policy.names->parameters) {
    const Sorts sorts = inference.sorts_of(id_at<TypeId>(i++));
    if (std::has_single_bit(static_cast<unsigned>(sorts))) {
      parameter.sort = sorts;
    }
  }
  check_undeclared_parameters(statements, policy, diagnostics);
}

void check_types(const Formula& formula, const Policy& policy, Diagnostics& diagnostics) {
  Inference(policy, diagnostics).check(formula);
}

Sorts sorts_of(const Expression& expression, const Statement& statement, const Policy& policy) {
  switch (expression.kind) {
    case Expression::Kind::literal: return expression.value.sort();
    case Expression::Kind::member: return Sorts::string;
    case Expression::Kind::parameter:
      return policy.names->parameters[expression.parameter].sort.value_or(Sorts::nothing);
    case Expression::Kind::variable: return statement.variables[expression.variable].sorts;
    case Expression::Kind::chain: break;
  }
  return Sorts::integer;
}

}  // namespace rtcheck::policy
