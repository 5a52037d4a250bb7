#include "engine/constraints/matching.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "engine/constraints/projection.hpp"
#include "engine/constraints/satisfiability.hpp"

namespace rtcheck::engine {
namespace {

void append(Stores& all, Stores more) { std::ranges::move(more, std::back_inserter(all)); }

/// Appends a constrained copy of the store, unless `constrain` finds a contradiction.
void add_if(Stores& all, const Store& store, const auto& constrain) {
  Store copy = store.fork();
  if (constrain(copy)) {
    all.push_back(std::move(copy));
  }
}

/// Imposes a tuple's conditions on a store, one after another. Given `outside`, it first saves
/// there the part that fails each condition, and those parts make up the difference.
class Matcher {
 public:
  Matcher(Store& store, const Tuple& tuple, Stores* outside)
      : store_(store), tuple_(tuple), outside_(outside), images_(tuple.sorts.size()) {}

  bool match(Values arguments) {
    store_.context().budget.spend(2 + tuple_.values.size());
    const std::size_t columns = tuple_.columns().size();
    for (std::size_t position = 0; position < tuple_.values.size(); ++position) {
      const Value pattern = tuple_.values[position];
      const Value value =
          position < columns
              ? arguments[position]
              : store_.parameter(tuple_.parameters[position - columns], tuple_.sorts_of(pattern));
      if (!pattern.is_ignored() && !match_value(value, pattern)) {
        return false;
      }
    }
    std::vector<Row> existential;
    for (const Row& row : tuple_.rows) {
      if (!is_visible(row)) {
        existential.push_back(row);
      } else if (!match_row(row)) {
        return false;
      }
    }
    return std::ranges::all_of(tuple_.tests, [&](const Test& test) { return match_test(test); }) &&
           (existential.empty() || match_existential(existential));
  }

 private:
  [[nodiscard]] Value image(Value pattern) const {
    return pattern.is_open() ? images_[pattern.unknown()] : pattern;
  }

  [[nodiscard]] Polynomial image(const Polynomial& form) const {
    return form.substituted([&](UnknownId id) { return store_.polynomial(images_[id]); },
                            store_.context().budget);
  }

  [[nodiscard]] bool is_visible(const Row& row) const {
    return std::ranges::all_of(row.form.terms(), [&](const auto& term) {
      return tuple_.is_visible(term.monomial.back());
    });
  }

  void save_failing(const auto& constrain) {
    if (outside_ != nullptr) {
      add_if(*outside_, store_, constrain);
    }
  }

  bool match_value(Value value, Value pattern) {
    if (image(pattern).is_unbound()) {
      images_[pattern.unknown()] = value;
      const Sorts allowed = tuple_.sorts_of(pattern);
      if (const Sorts others = without(store_.sorts(value), allowed); others != Sorts::nothing) {
        save_failing([&](Store& copy) { return copy.restrict(value, others); });
      }
      return store_.restrict(value, allowed);
    }
    if (outside_ != nullptr && value != image(pattern)) {
      append(*outside_, differ(store_.fork(), value, image(pattern)));
    }
    return store_.equate(value, image(pattern));
  }

  bool match_test(Test test) {
    test.subject = image(test.subject);
    test.object = image(test.object);
    Test opposite = test;
    opposite.holds = !test.holds;
    save_failing([&](Store& copy) { return copy.require(opposite); });
    return store_.require(test);
  }

  bool match_row(const Row& row) {
    const Polynomial form = image(row.form);
    if (const auto& low = row.range.low) {
      save_failing([&](Store& copy) { return copy.require(form, Interval::at_most(*low - 1)); });
    }
    if (const auto& high = row.range.high) {
      save_failing([&](Store& copy) { return copy.require(form, Interval::at_least(*high + 1)); });
    }
    return store_.require(form, row.range);
  }

  [[nodiscard]] bool holds_for_constants(LinearSystem system,
                                         const std::vector<Polynomial>& meanings) const {
    for (std::size_t i = 0; i < meanings.size(); ++i) {
      system.rows.push_back(
          {.form = {{.dimension = i}}, .range = Interval::exactly(meanings[i].constant())});
    }
    return std::ranges::all_of(meanings, &Polynomial::is_constant) &&
           store_.context().linear.has_point(system);
  }

  bool match_existential(std::span<const Row> rows) {
    const Linearized linear = linearize(rows, [&](UnknownId id) { return tuple_.is_visible(id); });
    std::vector<Polynomial> meanings;
    for (const Monomial& monomial : std::span(linear.monomials).first(linear.visible)) {
      meanings.push_back(image(Polynomial(monomial)));
    }
    if (outside_ != nullptr && !holds_for_constants(linear.system, meanings)) {
      for (const LinearSystem& piece :
           store_.context().linear.complement(linear.system, linear.visible)) {
        save_failing([&](Store& copy) { return impose(copy, piece, meanings); });
      }
    }
    return impose(store_, linear.system, std::move(meanings));
  }

  Store& store_;
  const Tuple& tuple_;
  Stores* outside_;
  IdVector<UnknownId, Value> images_;
};

/// Splits an open value by what it can be: each sort, and each truth value.
Stores cases_of(const Store& store, Value open) {
  Stores cases;
  for (const Sorts sort : {Sorts::integer, Sorts::string, Sorts::absent}) {
    add_if(cases, store, [&](Store& copy) { return copy.restrict(open, sort); });
  }
  for (const bool truth : {false, true}) {
    add_if(cases, store, [&](Store& copy) { return copy.equate(open, Value::boolean(truth)); });
  }
  return cases;
}

std::optional<Instance> instance_of(const Tuple& tuple, Value (Store::*fresh)(Sorts),
                                    Context& context) {
  Instance instance{.store = Store(context), .columns = {}};
  for (const Value column : tuple.columns()) {
    instance.columns.push_back(column.is_open() ? (instance.store.*fresh)(tuple.sorts_of(column))
                                                : column);
  }
  if (!intersect(instance.store, instance.columns, tuple)) {
    return std::nullopt;
  }
  return instance;
}

/// Whether one sampled solution lies outside the tuple. That costs far less to test than the
/// complement of a stride.
bool is_seen_to_leave(const Instance& instance, const Tuple& tuple) {
  Store one = instance.store.fork();
  return one.tests().empty() && is_linear(one.rows()) && choose_solution(one) &&
         (!intersect(one, instance.columns, tuple) || !may_be_satisfiable(one));
}

}  // namespace

bool intersect(Store& store, Values arguments, const Tuple& tuple) {
  return Matcher(store, tuple, nullptr).match(arguments);
}

Stores subtract(Store store, Values arguments, const Tuple& tuple) {
  Stores outside;
  // A tuple that misses the store must not make it depend on that tuple's parameters.
  if (Store inside = store.fork();
      !intersect(inside, arguments, tuple) || !may_be_satisfiable(inside)) {
    outside.push_back(std::move(store));
    return outside;
  }
  Matcher(store, tuple, &outside).match(arguments);
  std::erase_if(outside, [](const Store& part) { return !may_be_satisfiable(part); });
  return outside;
}

Stores subtract(Stores stores, Values arguments, const Tuple& tuple) {
  Stores rest;
  for (Store& store : stores) {
    append(rest, subtract(std::move(store), arguments, tuple));
  }
  return rest;
}

Stores differ(Store store, Value left, Value right) {
  left = store.resolve(left);
  right = store.resolve(right);
  Stores parts;
  if (left == right) {
    return parts;
  }
  if ((store.sorts(left) & store.sorts(right)) == Sorts::nothing ||
      (!left.is_open() && !right.is_open())) {
    parts.push_back(std::move(store));
    return parts;
  }
  for (const Value side : {left, right}) {
    if (side.is_open() && store.sorts(side) != Sorts::integer &&
        store.sorts(side) != Sorts::string) {
      for (Store& part : cases_of(store, side)) {
        append(parts, differ(std::move(part), left, right));
      }
      return parts;
    }
  }
  if (store.sorts(left) == Sorts::integer) {
    const Polynomial gap = store.polynomial(left) - store.polynomial(right);
    for (const Interval& side : Interval::beside(0)) {
      add_if(parts, store, [&](Store& copy) { return copy.require(gap, side); });
    }
  } else if (store.require(
                 {.kind = Test::Kind::equals, .holds = false, .subject = left, .object = right})) {
    parts.push_back(std::move(store));
  }
  return parts;
}

std::optional<Instance> instantiate(const Tuple& tuple, Context& context) {
  return instance_of(tuple, &Store::fresh_pinned, context);
}

std::optional<Instance> instantiate_unpinned(const Tuple& tuple, Context& context) {
  return instance_of(tuple, &Store::fresh, context);
}

bool is_covered(const Tuple& tuple, std::span<const Tuple> parts, Context& context) {
  std::optional<Instance> instance = instantiate(tuple, context);
  const bool has_strides = parts.size() == 1 && parts[0].visible < parts[0].sorts.size();
  return !(instance && has_strides && is_seen_to_leave(*instance, parts[0])) &&
         uncovered(std::move(instance), parts).empty();
}

bool is_covered_by_trial(const Tuple& tuple, std::span<const Tuple> parts, Context& context) {
  return std::ranges::all_of(
      uncovered(instantiate_unpinned(tuple, context), parts), [](const Store& rest) {
        return !is_linear(rest.rows()) && project(rest.fork(), {}, 0).empty();
      });
}

Stores uncovered(std::optional<Instance> instance, std::span<const Tuple> parts) {
  Stores rest;
  if (!instance) {
    return rest;
  }
  rest.push_back(std::move(instance->store));
  for (const Tuple& part : parts) {
    rest = subtract(std::move(rest), instance->columns, part);
  }
  return rest;
}

}  // namespace rtcheck::engine
