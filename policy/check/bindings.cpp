#include "policy/check/bindings.hpp"

#include <fmt/core.h>

#include "policy/syntax/source.hpp"

namespace rtcheck::policy {
namespace {

/// The variables that are mentioned however the formula is satisfied.
VariableSet always_mentioned(const Formula& formula) {
  VariableSet mentioned;
  if (formula.kind == Formula::Kind::any) {
    mentioned.set();
    for (const Formula& part : formula.parts) {
      mentioned &= always_mentioned(part);
    }
  } else if (!formula.parts.empty() && formula.kind != Formula::Kind::negation) {
    for (const Formula& part : formula.parts) {
      mentioned |= always_mentioned(part);
    }
  } else {
    for_each_leaf(formula, [&](const Expression& leaf) {
      if (leaf.kind == Expression::Kind::variable) {
        mentioned.set(index_of(leaf.variable));
      }
    });
  }
  return mentioned;
}

/// The variables that a role binds on at least one branch.
VariableSet sometimes_bound(const Formula& formula) {
  VariableSet bound = formula.parts.empty() ? bound_by(formula) : VariableSet{};
  if (formula.kind != Formula::Kind::negation) {
    for (const Formula& part : formula.parts) {
      bound |= sometimes_bound(part);
    }
  }
  return bound;
}

class BindingCheck {
 public:
  BindingCheck(const Statement& statement, const engine::ValuePool& pool, Diagnostics& diagnostics)
      : statement_(statement),
        pool_(pool),
        diagnostics_(diagnostics),
        partly_bound_(sometimes_bound(statement.body)) {}

  void run() {
    const VariableSet bound = bound_from_outside() | bound_by(statement_.body);
    for (const Attribute& attribute : statement_.attributes) {
      if (attribute.value) {
        check_leaves(*attribute.value, bound);
      }
    }
    check(statement_.body, bound);
    for (const VariableId id : statement_.variables.ids()) {
      const Variable& variable = statement_.variables[id];
      if (variable.uses == 1 && id != statement_.owner.variable && !reported_[index_of(id)]) {
        diagnostics_.error(
            variable.first_use, fmt::format("`{}` appears only once", pool_.text(variable.name)),
            spelling_hint(id,
                          "use it again or leave it out; in a head, `name: _` gives every value"));
      }
    }
  }

 private:
  [[nodiscard]] VariableSet bound_from_outside() const {
    VariableSet bound;
    for (const VariableId id : statement_.variables.ids()) {
      bound[index_of(id)] =
          statement_.variables[id].is_quantified || id == statement_.owner.variable;
    }
    // A head's `name: ?x` binds the variable, unless one branch reads it from a role and another
    // never mentions it.
    const VariableSet forgotten = partly_bound_ & ~always_mentioned(statement_.body);
    for (const Attribute& attribute : statement_.attributes) {
      if (attribute.value && attribute.value->kind == Expression::Kind::variable &&
          !forgotten[index_of(attribute.value->variable)]) {
        bound.set(index_of(attribute.value->variable));
      }
    }
    return bound;
  }

  /// `bound` already includes the variables that the formula itself binds.
  void check(const Formula& formula, const VariableSet& bound) {
    if (formula.parts.empty() || formula.kind == Formula::Kind::negation) {
      check_leaves(formula, bound);
      return;
    }
    for (const Formula& part : formula.parts) {
      check(part, formula.kind == Formula::Kind::any ? bound | bound_by(part) : bound);
    }
  }

  void check_leaves(const auto& tree, const VariableSet& bound) {
    for_each_leaf(tree, [&](const Expression& leaf) {
      if (leaf.kind == Expression::Kind::variable &&
          !(bound | reported_)[index_of(leaf.variable)]) {
        report_unbound(leaf);
      }
    });
  }

  void report_unbound(const Expression& use) {
    reported_.set(index_of(use.variable));
    const std::string_view name = pool_.text(statement_.variables[use.variable].name);
    if (partly_bound_[index_of(use.variable)]) {
      diagnostics_.error(
          use.span, fmt::format("`{}` is not bound on every branch", name),
          "bind it on each side of `|` or `or`, or write one statement for each branch");
      return;
    }
    diagnostics_.error(
        use.span, fmt::format("`{}` is not bound", name),
        spelling_hint(use.variable,
                      fmt::format("bind it outside `not` and `except`: by `name: {0}` on a role, "
                                  "`{0} in ROLE` or `some {0}:`",
                                  name)));
  }

  [[nodiscard]] std::string spelling_hint(VariableId id, std::string fallback) const {
    NearName near(pool_.text(statement_.variables[id].name));
    for (const Variable& other : statement_.variables) {
      near.consider(pool_.text(other.name));
    }
    return near.hint_or(std::move(fallback));
  }

  const Statement& statement_;
  const engine::ValuePool& pool_;
  Diagnostics& diagnostics_;
  VariableSet partly_bound_;
  VariableSet reported_;
};

}  // namespace

void check_bindings(const Statement& statement, const engine::ValuePool& pool,
                    Diagnostics& diagnostics) {
  if (!statement.variables.empty()) {
    BindingCheck(statement, pool, diagnostics).run();
  }
}

}  // namespace rtcheck::policy
