#include "tests/naive/generate.hpp"

#include <random>

namespace naive {
namespace {

using Kind = Formula::Kind;

Term number(int value) { return {.constant = value}; }
Term named(std::string name) { return {.kind = Term::Kind::name, .name = std::move(name)}; }

Formula comparison(Term left, std::string sign, Term right) {
  return {
      .kind = Kind::compare, .terms = {std::move(left), std::move(right)}, .name = std::move(sign)};
}

Formula in_range(const Term& term) {
  return {.parts = {comparison(term, ">=", number(0)), comparison(term, "<=", number(largest))}};
}

Formula negated(Formula formula) { return {.kind = Kind::negation, .parts = {std::move(formula)}}; }

// Random choices are made in braced lists or separate statements, whose order is defined.
class Generator {
 public:
  explicit Generator(std::uint32_t seed) : random_(seed) {}

  int below(int count) { return static_cast<int>(random_() % static_cast<std::uint32_t>(count)); }

  Statement statement() {
    Statement result{.owner = principal(), .role = below(role_count)};
    if (one_in(4)) {
      result.owner = named(principal_variables_.emplace_back("?o"));
      result.owner_has_type = one_in(3);
    }
    const bool is_fact = one_in(3);
    std::vector<Formula> sources;
    for (const char* variable : {"?a", "?b"}) {
      if (!is_fact && one_in(3)) {
        sources.push_back(source_of(variable));
        result.condition.parts.push_back(in_range(named(result.variables.emplace_back(variable))));
      }
    }
    numbers_ = result.variables;
    if (result.role != role_count - 1) {
      set_attribute(result, is_fact);
    }
    if (sources.empty() || one_in(2)) {
      sources.push_back(is_fact ? leaf() : body(2));
    }
    result.body = sources.size() == 1 ? sources[0] : Formula{.parts = sources};
    if (one_in(is_fact ? 6 : 2)) {
      result.condition.parts.push_back(condition(2));
    }
    return result;
  }

  Statement mostly_plain() {
    if (one_in(3)) {
      return statement();
    }
    return {.owner = principal(),
            .role = below(role_count),
            .body = one_in(2) ? comparison(named("this"), "=", principal()) : bare_role()};
  }

  Statement puzzle_piece() {
    Statement result{.owner = principal(), .role = below(role_count)};
    for (int parts = 1 + below(3); parts > 0; --parts) {
      const Formula atom = bare_role();
      result.body.parts.push_back(one_in(3) ? atom : Formula{.parts = {Formula{}, negated(atom)}});
    }
    return result;
  }

 private:
  bool one_in(int count) { return below(count) == 0; }
  std::string pick(const std::vector<std::string>& options) {
    return options[static_cast<std::size_t>(below(static_cast<int>(options.size())))];
  }
  std::string sign() { return pick({"=", "!=", "<", "<=", ">", ">="}); }

  Term principal() {
    return principal_variables_.empty() || one_in(3)
               ? Term{.kind = Term::Kind::principal, .constant = below(named_principals)}
               : named(pick(principal_variables_));
  }
  Term subject() { return one_in(2) ? named(pick({"this", "this", "who"})) : principal(); }

  Term integer(int depth) {
    if (depth > 0 && one_in(2)) {
      Term operation{.kind = Term::Kind::operation,
                     .name = pick({"+", "+", "-", "-", "*", "*", "/", "%", "^"}),
                     .operands = {integer(depth - 1)}};
      const bool needs_constant =
          operation.name == "/" || operation.name == "%" || operation.name == "^";
      operation.operands.push_back(needs_constant ? number(2 + below(2)) : integer(depth - 1));
      return operation;
    }
    if (!numbers_.empty() && !one_in(3)) {
      return named(pick(numbers_));
    }
    return one_in(3) ? named(pick({"p", "q"})) : number(below(largest + 2) - 1);
  }

  void set_attribute(Statement& statement, bool is_fact) {
    if (one_in(4)) {
      statement.sets_text = one_in(3);
    } else if (is_fact && !one_in(4)) {
      statement.number = number(below(largest + 1));
    } else {
      statement.number = one_in(3) ? named(statement.variables.emplace_back("?v")) : integer(1);
      statement.condition.parts.push_back(in_range(*statement.number));
      numbers_ = statement.variables;
    }
  }

  Formula role(Term member) {
    Formula result{.kind = Kind::member, .terms = {std::move(member), principal()}};
    for (int steps = one_in(3) ? 2 + (below(4) / 3) : 1; steps > 0; --steps) {
      Step& step = result.path.emplace_back(Step{.role = below(role_count)});
      if (step.role != role_count - 1 && one_in(4)) {
        step.test = {.comparison = sign(), .value = integer(1)};
      }
    }
    return result;
  }

  Formula bare_role() {
    return {.kind = Kind::member,
            .terms = {named("this"), principal()},
            .path = {{.role = below(role_count)}}};
  }

  Formula counted_role() {
    Formula result = role(named("this"));
    result.threshold = result.path.size() > 1 && one_in(3) ? 2 : 1;
    return result;
  }

  Formula source_of(const std::string& variable) {
    Formula result = counted_role();
    Step& step = one_in(2) ? result.path.front() : result.path.back();
    step = {.role = below(role_count - 1),
            .test = AttributeTest{.comparison = "=", .value = named(variable)}};
    return result;
  }

  Formula leaf() {
    if (one_in(4)) {
      return one_in(2) ? Formula{} : Formula{.kind = Kind::has_type, .terms = {named("this")}};
    }
    return comparison(named("this"), "=", principal());
  }

  Formula body(int depth) {
    switch (below(depth > 0 ? 8 : 4)) {
      case 0: return leaf();
      case 4: return {.kind = Kind::any, .parts = {body(depth - 1), body(depth - 1)}};
      case 5: return {.parts = {body(depth - 1), body(depth - 1)}};
      case 6:
      case 7: return {.parts = {body(depth - 1), negated(body(depth - 1))}};
      default: return counted_role();
    }
  }

  Formula some(bool is_number, int depth) {
    std::vector<std::string>& scope = is_number ? numbers_ : principal_variables_;
    const std::string variable = "?x" + std::to_string(++quantified_);
    Formula first = is_number ? in_range(named(variable)) : role(named(variable));
    scope.push_back(variable);
    Formula result{.kind = is_number ? Kind::some_number : Kind::some_principal,
                   .parts = {{.parts = {std::move(first), condition(depth - 1)}}},
                   .name = variable};
    scope.pop_back();
    return result;
  }

  Formula condition(int depth) {
    switch (below(depth > 0 ? 15 : 9)) {
      case 0: return {.kind = Kind::flag};
      case 1: return {.kind = Kind::has_type, .terms = {subject()}};
      case 2:
        return {.kind = Kind::compare, .terms = {subject(), subject()}, .name = pick({"=", "!="})};
      case 3: return {.kind = Kind::one_of, .terms = {integer(1), integer(0), integer(0)}};
      case 4: return role(subject());
      case 9: return {.parts = {condition(depth - 1), condition(depth - 1)}};
      case 10: return {.kind = Kind::any, .parts = {condition(depth - 1), condition(depth - 1)}};
      case 11:
      case 12: return negated(condition(depth - 1));
      case 13: return some(true, depth);
      case 14: return some(false, 1);
      default: return {.kind = Kind::compare, .terms = {integer(2), integer(1)}, .name = sign()};
    }
  }

  std::mt19937 random_;
  std::vector<std::string> numbers_;
  std::vector<std::string> principal_variables_;
  int quantified_ = 0;
};

Policy one_for_each(const std::vector<std::uint32_t>& seeds, Statement (Generator::*make)()) {
  Policy policy;
  for (const std::uint32_t seed : seeds) {
    policy.push_back((Generator(seed).*make)());
  }
  return policy;
}

}  // namespace

Policy generate_policy(const std::vector<std::uint32_t>& seeds) {
  return one_for_each(seeds, &Generator::statement);
}

Policy generate_puzzle(const std::vector<std::uint32_t>& seeds) {
  return one_for_each(seeds, &Generator::puzzle_piece);
}

Policy generate_mostly_plain(const std::vector<std::uint32_t>& seeds) {
  return one_for_each(seeds, &Generator::mostly_plain);
}

Values generate_parameters(std::uint32_t seed) {
  Generator random(seed);
  return {{"p", random.below(largest + 3) - 2},
          {"q", random.below(largest + 1)},
          {"who", random.below(named_principals)},
          {"flag", random.below(2)}};
}

}  // namespace naive
