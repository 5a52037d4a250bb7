#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "engine/base/id.hpp"
#include "engine/base/interval.hpp"
#include "engine/base/value.hpp"
#include "engine/datalog/comparison.hpp"
#include "engine/datalog/edges/edge.hpp"

namespace rtcheck::engine {

enum class VariableId : std::uint32_t {};
/// A tag that a front end attaches to a literal or a variable, to recognise it in a derivation.
enum class Label : std::uint32_t {};

struct Term {
  enum class Kind : std::uint8_t { variable, constant, parameter, wildcard };
  Kind kind = Kind::wildcard;
  /// For a constant, its position among the clause's constants.
  std::uint32_t index = 0;

  static Term of(VariableId id) {
    return {.kind = Kind::variable, .index = static_cast<std::uint32_t>(id)};
  }
  static Term of(ParameterId id) {
    return {.kind = Kind::parameter, .index = static_cast<std::uint32_t>(id)};
  }
  [[nodiscard]] bool is_variable() const { return kind == Kind::variable; }

  friend auto operator<=>(const Term&, const Term&) = default;
};

struct Literal {
  enum class Kind : std::uint8_t {
    /// `relation(terms)`. Negated, it has no wildcard.
    atom,
    /// The atom holds for `threshold` different strings in its first column, whose term is a
    /// wildcard. It is the only literal of its rule.
    threshold,
    difference,  // D(x, y, z): x - y = z
    product,     // M(x, y, z): x * y = z
    compare,     // Only integers are ordered.
    like,        // The string terms[0] matches the constant pattern terms[1].
    contains,    // The list terms[0] has the item terms[1].
    has_sort,    // terms[0] is of one of `sorts`.
    /// Compares `sum(coefficients[i] * terms[i])` with the last coefficient, which has no term. The
    /// terms are distinct variables or parameters.
    linear,
    /// Neither true nor false: it stands for the contents of an input relation.
    unknowable,
  };

  Kind kind = Kind::atom;
  std::vector<Term> terms{};
  /// For `atom`, `like` and `contains`.
  bool negated = false;
  RelationId relation = none<RelationId>;
  Comparison comparison = Comparison::equal;
  Sorts sorts = Sorts::nothing;
  std::uint32_t threshold = 0;
  Label label = none<Label>;
  std::vector<Integer> coefficients{};

  [[nodiscard]] bool reads_relation() const {
    return kind == Kind::atom || kind == Kind::threshold;
  }
  /// Whether a builtin gives this term its value when the others have theirs.
  [[nodiscard]] bool computes(std::size_t position) const {
    if (kind == Kind::linear) {
      return comparison == Comparison::equal && coefficients[position].bits() == 1;
    }
    return kind == Kind::difference || (kind == Kind::product && position == 2) ||
           (kind == Kind::compare && comparison == Comparison::equal);
  }
  friend bool operator==(const Literal&, const Literal&) = default;
};

struct Variable {
  std::string name;
  Label label = none<Label>;
  /// The sorts that the variable ranges over where nothing binds it.
  Sorts sorts = Sorts::column;
  friend bool operator==(const Variable&, const Variable&) = default;
};

/// A rule without its constants, so that clauses of one shape share it, and its plans.
struct Rule {
  RelationId relation = none<RelationId>;
  std::vector<Term> head{};
  std::vector<Literal> body{};
  std::vector<Variable> variables{};
  std::uint32_t constant_count = 0;
  friend bool operator==(const Rule&, const Rule&) = default;
};

/// A rule with its constants. It owns neither. A fact is a clause with an empty body.
struct Clause {
  const Rule* rule = nullptr;
  const Value* constants = nullptr;
  Origin origin = none<Origin>;
  /// An edge has no array of constants. Its constants are these two, and then absent.
  std::array<NameId, 2> names{none<NameId>, none<NameId>};

  [[nodiscard]] bool is_edge() const { return names[0] != none<NameId>; }
  [[nodiscard]] Value constant(Term term) const {
    if (!is_edge()) {
      return Values(constants, rule->constant_count)[term.index];
    }
    return term.index < names.size() ? Value::string(names[term.index]) : Value::absent();
  }
};

/// A clause under construction.
struct Draft {
  Rule rule;
  std::vector<Value> constants;

  Term constant(Value value) {
    constants.push_back(value);
    return {.kind = Term::Kind::constant, .index = rule.constant_count++};
  }
  Term variable(std::string name, Label label = none<Label>) {
    rule.variables.push_back({.name = std::move(name), .label = label});
    return Term::of(id_at<VariableId>(rule.variables.size() - 1));
  }
  [[nodiscard]] Clause clause() const { return {.rule = &rule, .constants = constants.data()}; }
};

}  // namespace rtcheck::engine
