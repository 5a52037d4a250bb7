#include "engine/verifier/output/smt2.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>

#include "engine/datalog/analysis/sort_classes.hpp"
#include "engine/datalog/notation.hpp"
#include "engine/datalog/strata.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::engine {
namespace {

std::string number_text(const Integer& number) {
  return number.sign() < 0 ? fmt::format("(- {})", (-number).to_string()) : number.to_string();
}

/// With no operand it is `unit`, and with one that operand.
std::string chained(std::string_view operation, const std::vector<std::string>& operands,
                    std::string_view unit) {
  if (operands.size() < 2) {
    return operands.empty() ? std::string(unit) : operands.front();
  }
  return fmt::format("({} {})", operation, fmt::join(operands, " "));
}

std::string comparison_text(Comparison comparison, const std::string& left,
                            const std::string& right) {
  return comparison == Comparison::not_equal
             ? fmt::format("(not (= {} {}))", left, right)
             : fmt::format("({} {} {})", symbol_of(comparison), left, right);
}

/// What in the literal Horn clauses over the integers cannot express; empty if they can express it.
std::string_view unsupported_feature_in(const Literal& literal) {
  switch (literal.kind) {
    case Literal::Kind::atom: return literal.negated ? "negation" : "";
    case Literal::Kind::threshold: return "a threshold";
    case Literal::Kind::like: return "a pattern";
    case Literal::Kind::contains: return "a list";
    case Literal::Kind::unknowable: return "an input relation";
    case Literal::Kind::has_sort:
      return literal.sorts == Sorts::integer || literal.sorts == Sorts::string
                 ? ""
                 : "this test of a sort";
    default: return "";
  }
}

class HornWriter {
 public:
  explicit HornWriter(const Module& module) : module_(module) {}

  /// The arity keeps a name apart from the solver's own.
  void declare(RelationId relation) {
    const Relation& declared = module_.program.relations()[relation];
    symbols_[relation] = fmt::format("|{}/{}|", names_.add(declared.name), declared.arity);
    fmt::format_to(std::back_inserter(text_), "(declare-fun {} ({}) Bool)\n", symbols_[relation],
                   fmt::join(std::vector<std::string_view>(declared.arity, "Int"), " "));
  }

  void add(const Clause& clause) {
    const Rule& rule = *clause.rule;
    clause_ = clause;
    variables_.clear();
    std::vector<std::string> bound;
    bound.reserve(rule.variables.size());
    for (Names names; const Variable& variable : rule.variables) {
      bound.push_back(fmt::format(
          "({} Int)", variables_.emplace_back(fmt::format("|?{}|", names.add(variable.name)))));
    }
    std::vector<std::string> body;
    body.reserve(rule.body.size());
    for (const Literal& literal : rule.body) {
      body.push_back(text_of(literal));
    }
    const std::string implication = fmt::format("(=> {} {})", chained("and", body, "true"),
                                                atom(rule.relation, texts_of(rule.head)));
    fmt::format_to(std::back_inserter(text_), "; {}\n(assert {})\n",
                   module_.sources.place(module_.origins[clause.origin]),
                   bound.empty()
                       ? implication
                       : fmt::format("(forall ({})\n  {})", fmt::join(bound, " "), implication));
  }

  std::string finish(RelationId goal) && {
    std::string head = "; sat means unreachable, and unsat means reachable.\n";
    for (const auto& [value, code] : codes_) {
      head +=
          fmt::format("; {} stands for {}\n", code, printable(constant_text(value, module_.pool)));
    }
    return fmt::format("{}(set-logic HORN)\n{}(assert (=> {} false))\n(check-sat)\n", head, text_,
                       symbols_[goal]);
  }

 private:
  std::vector<std::string> texts_of(const std::vector<Term>& terms) {
    std::vector<std::string> texts;
    for (const Term term : terms) {
      const Value value = term.is_variable() ? Value() : clause_.constant(term);
      if (term.is_variable()) {
        texts.push_back(variables_[term.index]);
      } else if (value.is_integer()) {
        texts.push_back(number_text(module_.pool.number(value)));
      } else {
        texts.push_back(std::to_string(codes_.try_emplace(value, codes_.size()).first->second));
      }
    }
    return texts;
  }

  std::string atom(RelationId relation, const std::vector<std::string>& arguments) {
    return arguments.empty()
               ? symbols_[relation]
               : fmt::format("({} {})", symbols_[relation], fmt::join(arguments, " "));
  }

  std::string text_of(const Literal& literal) {
    std::vector<std::string> terms = texts_of(literal.terms);
    switch (literal.kind) {
      case Literal::Kind::atom: return atom(literal.relation, terms);
      case Literal::Kind::difference:
        return fmt::format("(= (- {} {}) {})", terms[0], terms[1], terms[2]);
      case Literal::Kind::product:
        return fmt::format("(= (* {} {}) {})", terms[0], terms[1], terms[2]);
      case Literal::Kind::compare: return comparison_text(literal.comparison, terms[0], terms[1]);
      case Literal::Kind::linear:
        for (std::size_t i = 0; i < terms.size(); ++i) {
          if (literal.coefficients[i] != 1) {
            terms[i] = fmt::format("(* {} {})", number_text(literal.coefficients[i]), terms[i]);
          }
        }
        return comparison_text(literal.comparison, chained("+", terms, "0"),
                               number_text(literal.coefficients.back()));
      default: return "true";  // A test of a sort, which the classes have settled.
    }
  }

  const Module& module_;
  Names names_;
  std::map<RelationId, std::string> symbols_;
  std::map<Value, std::size_t> codes_;
  Clause clause_;
  std::vector<std::string> variables_;
  std::string text_;
};

/// The same for a clause. Values other than integers are encoded as numbers, which is faithful only
/// if they never meet integers or sort tests.
std::string_view unsupported_feature_in(const Clause& clause, SortClasses& classes,
                                        SortClasses::Scope scope) {
  const Rule& rule = *clause.rule;
  const auto sorts_of = [&](Term term) {
    return term.is_variable() ? classes.of(scope, term.index) : clause.constant(term).sort();
  };
  bool mixes = false;
  for (std::size_t column = 0; column < rule.head.size(); ++column) {
    mixes |= is_mixed(classes.of(rule.relation, column));
  }
  for (const Literal& literal : rule.body) {
    if (const std::string_view feature = unsupported_feature_in(literal); !feature.empty()) {
      return feature;
    }
    Sorts together =
        literal.kind == Literal::Kind::difference || literal.kind == Literal::Kind::product
            ? Sorts::integer
            : literal.sorts;
    for (const Term term : literal.terms) {
      together = literal.reads_relation() ? sorts_of(term) : together | sorts_of(term);
      mixes |= is_mixed(together) ||
               (literal.kind == Literal::Kind::has_sort && together != literal.sorts);
    }
  }
  return mixes ? "a value that may be of several sorts" : "";
}

}  // namespace

std::optional<std::string> smt2_text(const Module& module, RelationId goal,
                                     Diagnostics& diagnostics) {
  HornWriter writer(module);
  SortClasses classes(module.program.relations());
  std::vector<std::pair<Clause, SortClasses::Scope>> clauses;
  for (const std::vector<RelationId>& stratum : strata_below(module.program, {&goal, 1})) {
    for (const RelationId relation : stratum) {
      writer.declare(relation);
      for (const Clause clause : module.program.clauses_of(relation)) {
        clauses.emplace_back(clause, classes.add(clause));
      }
    }
  }
  std::ranges::stable_sort(clauses, {}, [](const auto& entry) { return entry.first.origin; });
  for (const auto& [clause, scope] : clauses) {
    if (const std::string_view feature = unsupported_feature_in(clause, classes, scope);
        !feature.empty()) {
      diagnostics.error(module.origins[clause.origin],
                        fmt::format("Horn clauses cannot express {}", feature),
                        "verify this program without --emit");
      return std::nullopt;
    }
    writer.add(clause);
  }
  return std::move(writer).finish(goal);
}

}  // namespace rtcheck::engine
