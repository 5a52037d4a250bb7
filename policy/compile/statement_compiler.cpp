#include "policy/compile/statement_compiler.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "policy/check/types.hpp"
#include "policy/compile/interface.hpp"
#include "policy/compile/role_atoms.hpp"

namespace rtcheck::policy {
namespace {

using engine::Literal;
using engine::RelationId;
using engine::Term;
using Kind = Formula::Kind;

/// A formula, or its negation. Only plain tests are negated this way, where `not` can be
/// pushed down to the comparisons.
struct Goal {
  const Formula* formula;
  bool holds = true;
  /// The outermost `not` or `except` above it, which is what a denial should name.
  const Formula* negation = nullptr;

  [[nodiscard]] Goal on(const Formula& part) const {
    return {.formula = &part, .holds = holds, .negation = negation};
  }
};

/// The part that says `this = principal`, if the formula cannot hold without it.
const Formula* named_member(const Formula& formula) {
  for (const Formula& part :
       formula.kind == Kind::all ? std::span(formula.parts) : std::span<const Formula>()) {
    if (const Formula* found = named_member(part); found != nullptr) {
      return found;
    }
  }
  return names_member(formula) ? &formula : nullptr;
}

class StatementCompiler {
 public:
  StatementCompiler(StatementId id, const Statement& statement, const Policy& policy,
                    const RoleRelations& roles, engine::ProgramBuilder& builder)
      : origin_(static_cast<engine::Origin>(id)),
        statement_(statement),
        policy_(policy),
        roles_(roles),
        builder_(builder),
        occurrences_(Interface::occurrences_in(statement)) {}

  void run() {
    const Formula& body = statement_.body;
    for (const Formula& choice :
         body.kind == Kind::any ? std::span(body.parts) : std::span(&body, 1)) {
      write_rule(head_role().relation, {.formula = &choice},
                 [&](RuleWriter& rule) { return role_head(rule); });
    }
  }

 private:
  [[nodiscard]] const RoleRelation& head_role() const {
    return *roles_.find(statement_.role, statement_.attributes);
  }
  [[nodiscard]] const RoleRelation& role_of(const Step& step) const {
    return *roles_.find(step.role, step.arguments);
  }

  RuleWriter new_rule() { return {statement_, policy_.pool}; }

  RelationId new_helper(std::string_view purpose, std::size_t arity, std::size_t inputs) {
    return builder_.add_relation(
        {.name = fmt::format("{}_{}", policy_.pool.text(statement_.role), purpose),
         .arity = arity,
         .inputs = inputs});
  }

  void finish(RuleWriter rule, RelationId relation, std::vector<Term> head) {
    builder_.add_clause(std::move(rule).finish(relation, std::move(head)), origin_);
  }

  /// A named member goes into the head as a constant, where the index finds it.
  void write_rule(RelationId relation, const Goal& body,
                  const std::function<std::vector<Term>(RuleWriter&)>& write_head) {
    RuleWriter rule = new_rule();
    const Formula* named = body.holds ? named_member(*body.formula) : nullptr;
    if (named != nullptr) {
      rule.fix_member(named->operands[1].value);
    }
    std::vector<Term> head = write_head(rule);
    require(rule, body, named);
    finish(std::move(rule), relation, std::move(head));
  }

  std::vector<Term> role_head(RuleWriter& rule) {
    std::vector<Term> head{rule.term(statement_.owner), rule.member()};
    if (!statement_.owner_pattern.is_unbound()) {
      rule.add({.kind = Literal::Kind::like,
                .terms = {head[0], rule.constant(statement_.owner_pattern)}});
    }
    for (const Value name : head_role().attributes) {
      const auto attribute = std::ranges::find(statement_.attributes, name, &Attribute::name);
      if (attribute == statement_.attributes.end()) {
        head.push_back(rule.constant(Value::absent()));
      } else if (const auto& value = attribute->value) {
        head.push_back(rule.term(*value));
      } else {
        head.push_back(rule.temporary(std::string(policy_.pool.text(name))));
        rule.require_sort(head.back(), Sorts::scalar);
      }
    }
    return head;
  }

  /// `given` is a part that the rule's head already enforces, and is skipped.
  void require(RuleWriter& rule, const Goal& goal, const Formula* given) {
    const Formula& formula = *goal.formula;
    if (&formula == given) {
      return;
    }
    rule.set_label((goal.negation != nullptr ? goal.negation : &formula)->id);
    if (formula.kind == Kind::negation && is_plain_test(formula)) {
      require(rule,
              {.formula = formula.parts.data(),
               .holds = !goal.holds,
               .negation = goal.negation != nullptr ? goal.negation : &formula},
              given);
    } else if (formula.kind == Kind::negation) {
      require_absence(rule, formula.parts[0]);
    } else if (formula.kind == (goal.holds ? Kind::any : Kind::all)) {
      require_one_part(rule, goal);
    } else if (formula.kind == Kind::membership && formula.threshold > 1) {
      require_threshold(rule, formula);
    } else if (formula.kind == Kind::membership) {
      require_path(rule, formula);
    } else if (formula.kind == Kind::one_of && goal.holds) {
      require_one_value(rule, formula);
    } else if (!formula.operands.empty()) {
      require_test(rule, formula, goal.holds);
    } else {
      for (const Formula& part : formula.parts) {
        require(rule, goal.on(part), given);
      }
    }
  }

  static void require_test(RuleWriter& rule, const Formula& test, bool holds) {
    const Term subject = rule.term(test.operands[0]);
    for (const Expression& operand : std::span(test.operands).subspan(1)) {
      const Term object = rule.term(operand);
      if (test.kind == Kind::like || test.kind == Kind::contains) {
        rule.add({.kind = test.kind == Kind::like ? Literal::Kind::like : Literal::Kind::contains,
                  .terms = {subject, object},
                  .negated = !holds});
      } else {
        rule.compare(subject, holds ? test.comparison : opposite(test.comparison), object);
      }
    }
  }

  void require_one_part(RuleWriter& rule, const Goal& choice) {
    const Interface shared(*choice.formula, &occurrences_);
    const RelationId helper = new_helper("or", shared.size(), shared.inputs());
    for (const Formula& part : choice.formula->parts) {
      write_rule(helper, choice.on(part), [&](RuleWriter& inner) { return shared.head(inner); });
    }
    rule.add({.terms = shared.arguments(rule), .relation = helper});
  }

  void require_one_value(RuleWriter& rule, const Formula& choice) {
    const Interface shared(choice, nullptr);
    const RelationId helper = new_helper("in", shared.size() + 1, 0);
    for (const Expression& item : std::span(choice.operands).subspan(1)) {
      RuleWriter inner = new_rule();
      inner.set_label(choice.id);
      std::vector<Term> head = prefixed(inner.term(item), shared.head(inner));
      finish(std::move(inner), helper, std::move(head));
    }
    const Term subject = rule.term(choice.operands[0]);
    rule.add({.terms = prefixed(subject, shared.arguments(rule)), .relation = helper});
  }

  // Parameters are read inside the helper relation, so a ban that fails for other reasons does not
  // need them.
  void require_absence(RuleWriter& rule, const Formula& absent) {
    const bool is_one_atom = absent.path.size() == 1 &&
                             absent.operands[0].kind != Expression::Kind::parameter &&
                             role_of(absent.path[0]).attributes.empty();
    if (is_one_atom) {
      rule.add({.terms = {rule.term(absent.operands[1]), rule.term(absent.operands[0])},
                .negated = true,
                .relation = role_of(absent.path[0]).relation});
      return;
    }
    const Interface shared(absent, &occurrences_);
    const RelationId helper = new_helper("unless", shared.size(), shared.inputs());
    write_rule(helper, {.formula = &absent}, [&](RuleWriter& inner) { return shared.head(inner); });
    rule.add({.terms = shared.arguments(rule), .negated = true, .relation = helper});
  }

  // All variables are shared, because each has one value for all the owners that are counted.
  void require_threshold(RuleWriter& rule, const Formula& membership) {
    const Interface shared(membership, nullptr);
    const RelationId vouchers = new_helper("voucher", shared.size() + 1, 0);
    RuleWriter vouching = new_rule();
    vouching.set_label(membership.id);
    const Term voucher = require_path(vouching, membership);
    std::vector<Term> head = prefixed(voucher, shared.head(vouching));
    finish(std::move(vouching), vouchers, std::move(head));

    const RelationId quorum = new_helper("quorum", shared.size(), shared.inputs());
    RuleWriter counting = new_rule();
    counting.set_label(membership.id);
    head = shared.head(counting);
    counting.add({.kind = Literal::Kind::threshold,
                  .terms = prefixed({}, head),
                  .relation = vouchers,
                  .threshold = membership.threshold});
    finish(std::move(counting), quorum, std::move(head));
    rule.add({.terms = shared.arguments(rule), .relation = quorum});
  }

  /// Gives the owner of the last step.
  Term require_path(RuleWriter& rule, const Formula& membership) {
    const SameSort same_sort = [&](Term attribute, const Expression& expression, Term value) {
      require_same_sort(rule, attribute, sorts_of(expression, statement_, policy_), value);
    };
    Term owner;
    Term member = rule.term(membership.operands[1]);
    for (const Step& step : membership.path) {
      owner = member;
      member = &step == &membership.path.back()
                   ? rule.term(membership.operands[0])
                   : rule.temporary(fmt::format("the_{}", policy_.pool.text(step.role)));
      write_step(rule, role_of(step), step, owner, member, policy_.pool, same_sort);
    }
    return owner;
  }

  void require_same_sort(RuleWriter& rule, Term attribute, Sorts sorts, Term value) {
    if (sorts != Sorts::scalar) {
      rule.require_sort(attribute, sorts);
      return;
    }
    const RelationId helper = new_helper("same_type", 2, 2);
    for (const Sorts sort : {Sorts::integer, Sorts::string, Sorts::boolean}) {
      RuleWriter inner = new_rule();
      const std::vector<Term> head{inner.temporary("x"), inner.temporary("y")};
      inner.require_sort(head[0], sort);
      inner.require_sort(head[1], sort);
      finish(std::move(inner), helper, head);
    }
    rule.add({.terms = {attribute, value}, .relation = helper});
  }

  static std::vector<Term> prefixed(Term first, std::vector<Term> rest) {
    rest.insert(rest.begin(), first);
    return rest;
  }

  engine::Origin origin_;
  const Statement& statement_;
  const Policy& policy_;
  const RoleRelations& roles_;
  engine::ProgramBuilder& builder_;
  Interface::Occurrences occurrences_;
};

}  // namespace

void compile_statement(StatementId id, const Statement& statement, const Policy& policy,
                       const RoleRelations& roles, engine::ProgramBuilder& builder) {
  StatementCompiler(id, statement, policy, roles, builder).run();
}

}  // namespace rtcheck::policy
