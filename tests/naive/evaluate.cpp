#include "tests/naive/evaluate.hpp"

#include <algorithm>
#include <set>
#include <span>

namespace naive {
namespace {

int value_of(const Term& term, const Values& values) {
  if (term.kind != Term::Kind::operation) {
    return term.kind == Term::Kind::name ? values.at(term.name) : term.constant;
  }
  const int left = value_of(term.operands[0], values);
  const int right = value_of(term.operands[1], values);
  switch (term.name[0]) {
    case '+': return left + right;
    case '-': return left - right;
    case '*': return left * right;
    case '^': return right == 2 ? left * left : left * left * left;
    default: break;
  }
  const int remainder = ((left % right) + right) % right;
  return term.name == "%" ? remainder : (left - remainder) / right;
}

bool compares(int left, const std::string& sign, int right) {
  if (left == right) {
    return sign == "=" || sign == "<=" || sign == ">=";
  }
  return sign == "!=" || sign[0] == (left < right ? '<' : '>');
}

bool is_typed(int principal) {
  return std::string_view(principals.at(static_cast<std::size_t>(principal))).starts_with("u:");
}

/// Reads roles from `current`; under one negation from `opposite`, under two from `same`, and so
/// on.
struct Reader {
  const Memberships* current;
  const Memberships* opposite;
  const Memberships* same;

  [[nodiscard]] bool takes(const Step& step, int owner, int member, const Values& values) const {
    for (int n = step.test ? 0 : absent; n <= largest; ++n) {
      if (current->has(owner, step.role, member, n) &&
          (!step.test || compares(n, step.test->comparison, value_of(step.test->value, values)))) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool is_member(const Formula& role, const Values& values) const {
    std::set<int> owners{value_of(role.terms[1], values)};
    for (const Step& step : std::span(role.path).first(role.path.size() - 1)) {
      std::set<int> members;
      for (int member = 0; member < principal_count; ++member) {
        if (std::ranges::any_of(owners,
                                [&](int owner) { return takes(step, owner, member, values); })) {
          members.insert(member);
        }
      }
      owners = members;
    }
    const int member = value_of(role.terms[0], values);
    return std::ranges::count_if(owners, [&](int owner) {
             return takes(role.path.back(), owner, member, values);
           }) >= role.threshold;
  }

  [[nodiscard]] bool holds_for_some(const Formula& some, int count, Values values) const {
    for (int value = 0; value < count; ++value) {
      values[some.name] = value;
      if (holds(some.parts[0], values)) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool holds(const Formula& formula, const Values& values) const {
    const auto part_holds = [&](const Formula& part) { return holds(part, values); };
    const auto value = [&](const Term& term) { return value_of(term, values); };
    switch (formula.kind) {
      case Formula::Kind::all: return std::ranges::all_of(formula.parts, part_holds);
      case Formula::Kind::any: return std::ranges::any_of(formula.parts, part_holds);
      case Formula::Kind::negation:
        return !Reader{.current = opposite, .opposite = same, .same = opposite}.holds(
            formula.parts[0], values);
      case Formula::Kind::some_number: return holds_for_some(formula, largest + 1, values);
      case Formula::Kind::some_principal: return holds_for_some(formula, principal_count, values);
      case Formula::Kind::compare:
        return compares(value(formula.terms[0]), formula.name, value(formula.terms[1]));
      case Formula::Kind::one_of:
        return std::ranges::count(formula.terms, value(formula.terms[0]), value) > 1;
      case Formula::Kind::has_type: return is_typed(value(formula.terms[0]));
      case Formula::Kind::flag: return values.at("flag") != 0;
      case Formula::Kind::member: return is_member(formula, values);
    }
    return false;
  }
};

/// Applies a statement for every value of its variables from the `next` on.
void apply(const Statement& statement, std::size_t next, Values& values, const Reader& reader,
           Memberships& derived) {
  if (next < statement.variables.size()) {
    for (int value = 0; value <= largest; ++value) {
      values[statement.variables[next]] = value;
      apply(statement, next + 1, values, reader, derived);
    }
  } else if (reader.holds(statement.body, values) && reader.holds(statement.condition, values)) {
    const int other = statement.sets_text ? some_text : absent;
    derived.add(values["?o"], statement.role, values["this"],
                statement.number ? value_of(*statement.number, values) : other);
  }
}

Memberships least_fixed_point(const Policy& policy, Values values, const Memberships& same,
                              const Memberships& opposite) {
  Memberships derived;
  const Reader reader{.current = &derived, .opposite = &opposite, .same = &same};
  for (std::optional<Memberships> before; before != derived;) {
    before = derived;
    for (const Statement& statement : policy) {
      for (int owner = 0; owner < principal_count; ++owner) {
        values["?o"] = owner;
        const bool owns = value_of(statement.owner, values) == owner &&
                          (!statement.owner_has_type || is_typed(owner));
        for (int member = 0; owns && member < principal_count; ++member) {
          values["this"] = member;
          apply(statement, 0, values, reader, derived);
        }
      }
    }
  }
  return derived;
}

}  // namespace

bool Memberships::has(int owner, int role, int member) const {
  for (int n = absent; n <= largest; ++n) {
    if (has(owner, role, member, n)) {
      return true;
    }
  }
  return false;
}

Model evaluate(const Policy& policy, const Values& parameters) {
  Model model;
  model.possible.add_everything();
  for (std::optional<Model> before; before != model;) {
    before = model;
    model = {.certain = least_fixed_point(policy, parameters, model.certain, model.possible),
             .possible = least_fixed_point(policy, parameters, model.possible, model.certain)};
  }
  return model;
}

}  // namespace naive
