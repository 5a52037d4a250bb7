#include "engine/datalog/analysis/sort_classes.hpp"

#include <bit>

namespace rtcheck::engine {
namespace {

/// The one sort that a builtin allows a term, if there is one.
Sorts demanded_sort(const Literal& literal, std::size_t position) {
  switch (literal.kind) {
    case Literal::Kind::difference:
    case Literal::Kind::product:
    case Literal::Kind::linear: return Sorts::integer;
    case Literal::Kind::compare:
      return is_ordering(literal.comparison) ? Sorts::integer : Sorts::nothing;
    case Literal::Kind::like: return Sorts::string;
    case Literal::Kind::contains: return position == 0 ? Sorts::list : Sorts::nothing;
    case Literal::Kind::has_sort:
      return std::has_single_bit(static_cast<unsigned>(literal.sorts)) ? literal.sorts
                                                                       : Sorts::nothing;
    default: return Sorts::nothing;
  }
}

}  // namespace

SortClasses::SortClasses(const IdVector<RelationId, Relation>& relations) {
  for (const Relation& relation : relations) {
    first_columns_.add(add_nodes(relation.arity));
  }
}

std::size_t SortClasses::add_nodes(std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    sets_.add();
  }
  seen_.resize(sets_.size());
  return sets_.size() - count;
}

void SortClasses::unite(std::size_t first, std::size_t second) {
  seen_[root(second)] = seen_[root(first)] | seen_[root(second)];
  sets_.absorb(second, first);
}

SortClasses::Scope SortClasses::add(const Clause& clause) {
  const Rule& rule = *clause.rule;
  const std::size_t variables = add_nodes(rule.variables.size());
  for (std::size_t i = 0; i < rule.variables.size(); ++i) {
    seen_[variables + i] =
        rule.variables[i].sorts == Sorts::integer ? Sorts::integer : Sorts::nothing;
  }
  const auto node_of = [&](Term term, Sorts sort = Sorts::nothing) {
    const std::size_t node = term.is_variable() ? root(variables + term.index) : add_nodes(1);
    const bool is_constant = term.kind == Term::Kind::constant;
    seen_[node] = seen_[node] | (is_constant ? clause.constant(term).sort() : sort);
    return node;
  };
  const auto add_atom = [&](RelationId relation, const std::vector<Term>& terms) {
    for (std::size_t column = 0; column < terms.size(); ++column) {
      unite(node_of(terms[column]), first_columns_[relation] + column);
    }
  };
  add_atom(rule.relation, rule.head);
  for (const Literal& literal : rule.body) {
    if (literal.reads_relation()) {
      add_atom(literal.relation, literal.terms);
    } else if (literal.kind == Literal::Kind::compare) {
      const std::size_t left = node_of(literal.terms[0], demanded_sort(literal, 0));
      unite(left, node_of(literal.terms[1], demanded_sort(literal, 1)));
    } else {
      for (std::size_t position = 0; position < literal.terms.size(); ++position) {
        node_of(literal.terms[position], demanded_sort(literal, position));
      }
    }
  }
  return id_at<Scope>(variables);
}

}  // namespace rtcheck::engine
