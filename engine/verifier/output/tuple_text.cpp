#include "engine/verifier/output/tuple_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "engine/datalog/notation.hpp"

namespace rtcheck::engine {
namespace {

using UnknownNames = IdVector<UnknownId, std::string>;

UnknownNames name_unknowns(const Tuple& tuple, const Signature& signature) {
  UnknownNames names(tuple.sorts.size());
  for (std::size_t column = tuple.values.size(); column-- > 0;) {
    if (tuple.values[column].is_open()) {
      names[tuple.values[column].unknown()] = signature.columns[column];
    }
  }
  if (tuple.visible < names.size()) {
    Names others({signature.columns.begin(), signature.columns.end()});
    for (std::string& name : names) {
      name = name.empty() ? others.add("k") : name;
    }
  }
  return names;
}

std::string monomial_text(const Monomial& monomial, const UnknownNames& names) {
  std::vector<std::string> factors;
  for (auto factor = monomial.begin(); factor != monomial.end();) {
    const auto power = std::count(factor, monomial.end(), *factor);
    factors.push_back(power == 1 ? names[*factor] : fmt::format("{}^{}", names[*factor], power));
    factor += power;
  }
  return fmt::format("{}", fmt::join(factors, "*"));
}

std::string row_text(const Row& row, const UnknownNames& names) {
  std::vector<std::string> terms;
  std::vector<Integer> coefficients;
  for (const auto& [monomial, coefficient] : row.form.terms()) {
    terms.push_back(monomial_text(monomial, names));
    coefficients.push_back(coefficient);
  }
  const std::string sum = sum_text(terms, coefficients);
  const auto& [low, high] = row.range;
  if (low && high) {
    return low == high ? fmt::format("{} = {}", sum, low->to_string())
                       : fmt::format("{} <= {} <= {}", low->to_string(), sum, high->to_string());
  }
  return fmt::format("{} {} {}", sum,
                     low ? ">=" : "<=", low.value_or(high.value_or(0)).to_string());
}

std::string test_text(const Test& test, const std::string& subject, const std::string& object) {
  if (test.kind == Test::Kind::equals) {
    return fmt::format("{} {} {}", subject, test.holds ? "=" : "!=", object);
  }
  return fmt::format("{}{}({}, {})", test.holds ? "" : "not ",
                     test.kind == Test::Kind::like ? "Like" : "Contains", subject, object);
}

/// The unknowns whose sort a row or a test already gives.
std::set<UnknownId> typed_unknowns(const Tuple& tuple) {
  std::set<UnknownId> typed;
  for (const Row& row : tuple.rows) {
    for (const auto& term : row.form.terms()) {
      typed.insert(term.monomial.begin(), term.monomial.end());
    }
  }
  for (const Test& test : tuple.tests) {
    if (test.kind != Test::Kind::equals) {
      typed.insert(test.subject.unknown());
    }
  }
  return typed;
}

}  // namespace

std::string atom_text(std::string_view name, Values values, const ValuePool& pool) {
  std::vector<std::string> texts;
  for (const Value value : values) {
    texts.push_back(value.is_constant() ? constant_text(value, pool) : "_");
  }
  return fmt::format("{}({})", name, fmt::join(texts, ", "));
}

std::string tuple_text(std::string_view name, const Signature& signature, const Tuple& tuple,
                       const ValuePool& pool) {
  const UnknownNames names = name_unknowns(tuple, signature);
  const auto text_of = [&](Value value) {
    return value.is_open() ? names[value.unknown()] : constant_text(value, pool);
  };
  std::vector<std::string> head;
  std::ranges::transform(tuple.values, std::back_inserter(head), text_of);
  std::vector<const Row*> rows;
  std::ranges::transform(tuple.rows, std::back_inserter(rows), [](const Row& row) { return &row; });
  std::ranges::sort(rows, {}, [](const Row* row) {
    const auto& terms = row->form.terms();
    return std::tuple(terms.size(), terms.front().monomial.front(), terms.back().monomial.back(),
                      terms.back().coefficient);
  });
  std::vector<std::string> body;
  body.reserve(rows.size());
  for (const Row* row : rows) {
    body.push_back(row_text(*row, names));
  }
  for (const Test& test : tuple.tests) {
    body.push_back(test_text(test, text_of(test.subject), text_of(test.object)));
  }
  if (signature.domain != Sorts::integer) {
    const std::set<UnknownId> typed = typed_unknowns(tuple);
    for (const UnknownId id : tuple.sorts.ids()) {
      if (tuple.is_visible(id) && !typed.contains(id) && tuple.sorts[id] != Sorts::list) {
        std::ranges::move(sort_tests(names[id], tuple.sorts[id]), std::back_inserter(body));
      }
    }
  }
  return rule_text(fmt::format("{}({})", name, fmt::join(head, ", ")), body);
}

std::string no_tuple_text(std::string_view name, const Signature& signature) {
  return rule_text(fmt::format("{}({})", name, fmt::join(signature.columns, ", ")), {"0 = 1"});
}

}  // namespace rtcheck::engine
