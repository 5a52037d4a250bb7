#include "engine/constraints/satisfiability.hpp"

#include <algorithm>

#include "engine/constraints/linearize.hpp"
#include "engine/constraints/pattern.hpp"
#include "engine/constraints/product_ranges.hpp"

namespace rtcheck::engine {
namespace {

/// What a store says of one open string.
struct StringFacts {
  std::vector<PatternTest> patterns;
  std::vector<Value> excluded;
  std::size_t open_rivals = 0;
};

StringFacts facts_about(const Store& store, Value string) {
  store.context().budget.spend(1 + (store.tests().size() / 16));
  StringFacts facts;
  for (const Test& test : store.tests()) {
    if (test.subject != string && test.object != string) {
      continue;
    }
    if (test.kind == Test::Kind::like) {
      facts.patterns.push_back(
          {.pattern = store.context().pool.text(test.object), .matches = test.holds});
    } else if (test.object.is_open()) {
      ++facts.open_rivals;
    } else {
      facts.excluded.push_back(test.object);
    }
  }
  return facts;
}

/// At least `wanted` fitting strings, or else all of them.
std::vector<Value> fitting_strings(const StringFacts& facts, std::size_t wanted, Context& context) {
  std::vector<Value> values;
  for (const std::string& text :
       strings_passing(facts.patterns, wanted + facts.excluded.size(), context.budget)) {
    const Value value = context.pool.string(text);
    if (std::ranges::find(facts.excluded, value) == facts.excluded.end()) {
      values.push_back(value);
    }
  }
  return values;
}

bool rows_may_hold(const Store& store) {
  if (std::ranges::all_of(store.rows(),
                          [](const Row& row) { return row.form.as_unknown().has_value(); })) {
    return true;
  }
  std::vector<Row> rows = store.rows();
  extract_isolated(rows);
  if (is_linear(rows)) {
    return store.context().linear.has_point(linearize(rows).system);
  }
  return product_ranges(rows, store.context()).has_value();
}

bool choose_integers(Store& store) {
  const Linearized linear = linearize(store.rows());
  const auto point = store.context().linear.sample(linear.system);
  for (std::size_t x = 0; point && x < point->size(); ++x) {
    if (!store.require(Polynomial(linear.monomials[x]), Interval::exactly((*point)[x]))) {
      return false;
    }
  }
  return point && store.rows().empty();
}

std::optional<Value> any_value(const Store& store, Value open) {
  const Sorts sorts = store.sorts(open);
  if ((sorts & Sorts::integer) != Sorts::nothing) {
    return Value::small(0);
  }
  if (sorts == Sorts::list) {
    std::vector<Value> items;
    for (const Test& test : store.tests()) {
      if (test.subject == open && test.holds) {
        items.push_back(test.object);
      }
    }
    return store.context().pool.list(items);
  }
  if ((sorts & Sorts::string) == Sorts::nothing) {
    return Value::boolean(false);
  }
  const std::vector<Value> strings = fitting_strings(facts_about(store, open), 2, store.context());
  const auto name = std::ranges::find_if(
      strings, [&](Value value) { return looks_like_name(store.context().pool.text(value)); });
  return strings.empty() ? std::nullopt
                         : std::optional(name == strings.end() ? strings.front() : *name);
}

}  // namespace

bool may_be_satisfiable(const Store& store) {
  return rows_may_hold(store) && std::ranges::none_of(store.tests(), [&](const Test& test) {
           const auto values =
               test.kind == Test::Kind::like ? scarce_values(store, test.subject) : std::nullopt;
           return values && values->empty();
         });
}

std::optional<std::vector<Value>> scarce_values(const Store& store, Value string) {
  const StringFacts facts = facts_about(store, string);
  const auto& patterns = facts.patterns;
  if (patterns.empty() || (patterns.size() == 1 && patterns[0].matches &&
                           patterns[0].pattern.find('*') != std::string_view::npos)) {
    return std::nullopt;
  }
  std::vector<Value> values = fitting_strings(facts, facts.open_rivals + 1, store.context());
  return values.size() > facts.open_rivals ? std::nullopt : std::optional(std::move(values));
}

bool choose_solution(Store& store) {
  if (!choose_integers(store)) {
    return false;
  }
  return std::ranges::all_of(store.unknowns(), [&](UnknownId id) {
    if (!store.is_free(id)) {
      return true;
    }
    const auto value = any_value(store, Value::open(id));
    return value && store.equate(Value::open(id), *value);
  });
}

}  // namespace rtcheck::engine
