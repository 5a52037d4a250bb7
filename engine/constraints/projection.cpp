#include "engine/constraints/projection.hpp"

#include <algorithm>
#include <map>

#include "engine/constraints/product_ranges.hpp"
#include "engine/constraints/satisfiability.hpp"

namespace rtcheck::engine {
namespace {

/// A finite range up to this size is tried whole, whatever the radius.
constexpr std::int64_t always_enumerated = 4096;

/// Numbers a store's unknowns from zero, in the order in which they are met.
class TupleWriter {
 public:
  explicit TupleWriter(const Store& store) : store_(store) {}

  Tuple write(Values columns) && {
    for (const Value column : columns) {
      tuple_.values.push_back(rename(column));
    }
    for (const auto& [id, value] : store_.parameters()) {
      tuple_.parameters.push_back(id);
      tuple_.values.push_back(rename(value));
    }
    tuple_.visible = tuple_.sorts.size();
    const auto renamed = [&](UnknownId id) {
      return Polynomial(rename(Value::open(id)).unknown());
    };
    for (const auto& [form, range] : store_.rows()) {
      tuple_.rows.push_back(
          {.form = form.substituted(renamed, store_.context().budget), .range = range});
    }
    for (Test test : store_.tests()) {
      if (is_kept(test.subject) && is_kept(test.object)) {
        test.subject = rename(test.subject);
        test.object = rename(test.object);
        tuple_.tests.push_back(test);
      }
    }
    return std::move(tuple_);
  }

 private:
  [[nodiscard]] bool is_kept(Value value) const {
    return !value.is_open() || store_.is_pinned(value.unknown());
  }

  Value rename(Value value) {
    value = store_.resolve(value);
    if (!value.is_open()) {
      return value;
    }
    const auto [entry, is_new] = names_.try_emplace(value, tuple_.sorts.next_id());
    if (is_new) {
      tuple_.sorts.add(store_.sorts(value));
    }
    return Value::open(entry->second);
  }

  const Store& store_;
  Tuple tuple_;
  std::map<Value, UnknownId> names_;
};

/// Replaces the rows by their projection onto the pinned unknowns and onto the products of those.
bool project_rows(Store& store) {
  const auto is_pinned = [&](UnknownId id) { return store.is_pinned(id); };
  std::vector<Row> rows = store.take_rows();
  for (Row& row : extract_isolated(rows)) {
    if (is_pinned(row.form.terms()[0].monomial[0]) &&
        !store.require(std::move(row.form), row.range)) {
      return false;
    }
  }
  if (rows.empty()) {
    return true;
  }
  const Linearized linear = linearize(rows, is_pinned);
  const auto shadow = store.context().linear.project(linear.system, linear.visible);
  const auto kept = std::span(linear.monomials).first(linear.visible);
  return shadow && impose(store, *shadow, std::vector<Polynomial>(kept.begin(), kept.end()));
}

/// The values of one unknown that are still to be tried, nearest zero first.
struct Enumeration {
  Store store;
  UnknownId unknown;
  Interval window;
  Integer above = window.nearest_zero();
  Integer below = above - 1;

  std::optional<Integer> next() {
    const bool go_up = window.contains(above) && (!window.contains(below) || above <= -below);
    if (go_up) {
      return std::exchange(above, above + 1);
    }
    return window.contains(below) ? std::optional(std::exchange(below, below - 1)) : std::nullopt;
  }
};

class Projector {
 public:
  Projector(std::vector<Value> columns, std::int64_t radius)
      : columns_(std::move(columns)), radius_(radius) {}

  std::vector<Projection> run(Store store) && {
    is_yes_or_no_ = std::ranges::none_of(
        store.unknowns(), [&](UnknownId id) { return store.is_pinned(id) && store.is_free(id); });
    pending_.push_back(std::move(store));
    while (!(is_yes_or_no_ && has_result(true)) && (!pending_.empty() || !enumerations_.empty())) {
      if (pending_.empty()) {
        try_next_value();
      } else {
        Store next = std::move(pending_.back());
        pending_.pop_back();
        settle(std::move(next));
      }
    }
    if (is_yes_or_no_ && has_result(true)) {
      std::erase_if(results_, [](const Projection& result) { return !result.is_exact; });
    }
    return std::move(results_);
  }

 private:
  [[nodiscard]] bool has_result(bool is_exact) const {
    return std::ranges::find(results_, is_exact, &Projection::is_exact) != results_.end();
  }

  void try_next_value() {
    Enumeration& enumeration = enumerations_.back();
    if (const auto value = enumeration.next()) {
      pursue(enumeration.store, enumeration.unknown, Interval::exactly(*value));
    } else {
      enumerations_.pop_back();
    }
  }

  void pursue(const Store& store, UnknownId unknown, const Interval& range) {
    if (Store copy = store.fork(); copy.require(Polynomial(unknown), range)) {
      pending_.push_back(std::move(copy));
    }
  }

  void settle(Store store) {
    if (split_scarce_string(store)) {
      return;
    }
    const std::vector<UnknownId> factors = hidden_factors(store);
    if (!factors.empty()) {
      split_product(std::move(store), factors);
    } else if (may_be_satisfiable(store)) {
      emit(std::move(store), true);
    }
  }

  bool split_scarce_string(const Store& store) {
    for (const Test& test : store.tests()) {
      if (test.kind != Test::Kind::like || store.is_pinned(test.subject.unknown())) {
        continue;
      }
      if (const auto values = scarce_values(store, test.subject)) {
        for (const Value value : *values) {
          if (Store copy = store.fork(); copy.equate(test.subject, value)) {
            pending_.push_back(std::move(copy));
          }
        }
        return true;
      }
    }
    return false;
  }

  static std::vector<UnknownId> hidden_factors(const Store& store) {
    std::vector<UnknownId> factors;
    for (const Row& row : store.rows()) {
      for (const auto& [monomial, coefficient] : row.form.terms()) {
        std::ranges::copy_if(
            monomial, std::back_inserter(factors),
            [&, size = monomial.size()](UnknownId id) { return size > 1 && !store.is_pinned(id); });
      }
    }
    return factors;
  }

  void split_product(Store store, const std::vector<UnknownId>& factors) {
    auto ranges = product_ranges(store.rows(), store.context());
    if (!ranges) {
      return;
    }
    const UnknownId narrowest = *std::ranges::min_element(factors, [&](UnknownId a, UnknownId b) {
      const auto left = (*ranges)[{a}].count();
      const auto right = (*ranges)[{b}].count();
      return left && (!right || *left < *right);
    });
    const Interval range = (*ranges)[{narrowest}];
    Interval window = range;
    if (const auto count = range.count(); !count || *count > always_enumerated) {
      // Once its sign is known, a square says much more about its root.
      if (range.contains(-1) && range.contains(0)) {
        pursue(store, narrowest, Interval::at_most(-1));
        pursue(store, narrowest, Interval::at_least(0));
        return;
      }
      window = range.intersect(Interval::within(radius_).shifted(range.nearest_zero()));
    }
    if (window.low && window.low != range.low) {
      emit_relaxed(store.fork(), narrowest, Interval::at_most(*window.low - 1));
    }
    if (window.high && window.high != range.high) {
      emit_relaxed(store.fork(), narrowest, Interval::at_least(*window.high + 1));
    }
    enumerations_.push_back({.store = std::move(store), .unknown = narrowest, .window = window});
  }

  /// Stands in for the values that are not tried, by keeping only the ranges of the products.
  void emit_relaxed(Store store, UnknownId unknown, const Interval& untried) {
    if ((is_yes_or_no_ && has_result(false)) || !store.require(Polynomial(unknown), untried)) {
      return;
    }
    const auto ranges = product_ranges(store.rows(), store.context());
    if (ranges && std::ranges::all_of(*ranges, [&](const auto& entry) {
          return store.require(Polynomial(entry.first), entry.second);
        })) {
      emit(std::move(store), false);
    }
  }

  void emit(Store source, bool is_exact) {
    if (Store shadow = source.fork(); project_rows(shadow)) {
      source.context().budget.spend(16);
      results_.push_back({.tuple = TupleWriter(shadow).write(columns_),
                          .is_exact = is_exact,
                          .source = std::move(source)});
    }
  }

  std::vector<Value> columns_;
  std::int64_t radius_;
  /// With nothing visible left open, the search can stop at the first exact tuple.
  bool is_yes_or_no_ = false;
  Stores pending_;
  std::vector<Enumeration> enumerations_;
  std::vector<Projection> results_;
};

}  // namespace

std::vector<Projection> project(Store store, Values columns, std::int64_t radius) {
  std::vector<Value> pinned(columns.begin(), columns.end());
  // Free unknowns go first, so that pinning a formula does not solve for one of them.
  for (const bool only_free : {true, false}) {
    for (Value& column : pinned) {
      column = store.resolve(column);
      if (!column.is_open() || (only_free && !store.is_free(column.unknown()))) {
        continue;
      }
      const auto value = store.pin(column);
      if (!value) {
        return {};
      }
      column = *value;
    }
  }
  return Projector(std::move(pinned), radius).run(std::move(store));
}

}  // namespace rtcheck::engine
