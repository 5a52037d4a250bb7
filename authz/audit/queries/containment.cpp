#include "authz/audit/queries/containment.hpp"

#include "engine/constraints/matching.hpp"
#include "engine/constraints/projection.hpp"
#include "engine/constraints/satisfiability.hpp"
#include "policy/format/condition_text.hpp"

namespace rtcheck::audit {
namespace {

using engine::Tuple;

/// How far from zero a factor is tried.
constexpr std::int64_t product_radius = 64;
constexpr std::size_t max_tried_examples = 4;
constexpr std::size_t max_pieces_of_condition = 6;

}  // namespace

class ContainmentChecker::Trial {
 public:
  Trial(ContainmentChecker& finder, const Request& membership,
        std::span<const std::string> attributes)
      : finder_(finder), membership_(membership), attribute_count_(attributes.size()) {
    for (const std::string& name : attributes) {
      columns_.push_back({.name = name, .sorts = engine::Sorts::scalar});
    }
    std::ranges::copy(finder.parameters_, std::back_inserter(columns_));
    mine_ = with_parameters_as_columns(finder.more_, attributes);
    if (finder.fewer_ != nullptr) {
      theirs_ = with_parameters_as_columns(*finder.fewer_, attributes);
    }
  }

  Containment run(Wanted wanted) {
    engine::Budget& whole = finder_.more_.audited().budget();
    context().budget = engine::Budget({.steps = finder_.more_.audited().share()});
    Containment containment{.is_over_budget = mine_.is_interrupted || theirs_.is_interrupted};
    try {
      containment.is_ruled_out = std::ranges::all_of(
          outside(mine_.is_lower_whole ? mine_.lower : mine_.upper, theirs_.lower),
          [](engine::Instance& rest) { return solved(std::move(rest.store)).empty(); });
      containment.may_differ = !containment.is_ruled_out || !mine_.is_exact;
      if (!containment.is_ruled_out && wanted == Wanted::example) {
        find_example(containment.example);
      }
    } catch (const engine::Interrupted&) {
      containment.is_over_budget = true;
    }
    whole.spend(context().budget.spent());
    return containment;
  }

 private:
  engine::Context& context() { return finder_.context_; }

  /// Turns parameters into columns, since a projection cannot try the values of a parameter. A
  /// parameter that a tuple does not read is `Value::ignored()`.
  engine::Solutions with_parameters_as_columns(OpenPolicy& side,
                                               std::span<const std::string> attributes) {
    engine::Solutions found = side.solutions(membership_, attributes);
    const auto copy = [&](Value value) { return context().pool.copy_of(value, side.pool()); };
    const auto convert = [&](Tuple& tuple) {
      std::vector<Value> values(columns_.size(), Value::ignored());
      std::ranges::transform(tuple.columns(), values.begin(), copy);
      for (std::size_t i = attribute_count_; const engine::ParameterId id : tuple.parameters) {
        const std::string& name = side.audited().policy().names->parameters[id].name;
        const auto column = std::ranges::lower_bound(finder_.parameters_, name, {}, &Column::name);
        values[attribute_count_ + static_cast<std::size_t>(column - finder_.parameters_.begin())] =
            copy(tuple.values[i++]);
        read_.insert(name);
      }
      tuple.values = std::move(values);
      tuple.parameters.clear();
      for (engine::Test& test : tuple.tests) {
        test.subject = copy(test.subject);
        test.object = copy(test.object);
      }
    };
    std::ranges::for_each(found.lower, convert);
    std::ranges::for_each(found.upper, convert);
    return found;
  }

  std::vector<engine::Instance> outside(std::span<const Tuple> inner,
                                        std::span<const Tuple> outer) {
    std::vector<engine::Instance> parts;
    for (const Tuple& tuple : inner) {
      engine::Instance whole{.store = engine::Store(context()), .columns = {}};
      for (const Column& column : columns_) {
        whole.columns.push_back(whole.store.fresh(column.sorts));
      }
      const std::vector<Value> columns = whole.columns;
      if (intersect(whole.store, columns, tuple)) {
        for (engine::Store& rest : uncovered(std::move(whole), outer)) {
          parts.push_back({.store = std::move(rest), .columns = columns});
        }
      }
    }
    return parts;
  }

  /// Empty only if the store has no solution.
  static std::vector<engine::Projection> solved(engine::Store store) {
    return project(std::move(store), {}, product_radius);
  }

  // Tries first the pairs of bounds that are likeliest to give a real example.
  void find_example(std::optional<Example>& example) {
    for (const auto& [inner, outer] :
         {std::pair(&mine_.lower, &theirs_.upper), std::pair(&mine_.lower, &theirs_.lower),
          std::pair(&mine_.upper, &theirs_.lower)}) {
      const std::vector<engine::Instance> parts = outside(*inner, *outer);
      for (std::size_t tried = 0; const engine::Instance& part : parts) {
        for (engine::Projection& piece : solved(part.store.fork())) {
          if (piece.is_exact && tried++ < max_tried_examples && choose_solution(piece.source)) {
            example = confirmed(piece.source, part.columns);
          }
          if (example) {
            example->condition = mine_.is_exact && (finder_.fewer_ == nullptr || theirs_.is_exact)
                                     ? condition_of(parts)
                                     : "";
            return;
          }
        }
      }
    }
  }

  /// A parameter that neither policy read for this membership is given only if it has to be.
  std::optional<Example> confirmed(const engine::Store& point, engine::Values columns) {
    const OpenPolicy& more = finder_.more_;
    const engine::ValuePool& pool = context().pool;
    std::vector<authz::NamedValue> attributes;
    Parameters few = more.audited().given();
    Parameters all = few;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::string& name = columns_[i].name;
      const Value value = point.resolve(columns[i]);
      if (i < attribute_count_) {
        attributes.push_back({.name = name, .literal = policy::constant_literal(value, pool)});
      } else if (!more.omitted().contains(name) &&
                 all.emplace(name, request_value(value, pool)).second && read_.contains(name)) {
        few.emplace(name, all.at(name));
      }
    }
    for (Parameters* given : {&few, &all}) {
      if (Example example = Example::of(membership_, attributes, std::move(*given));
          finder_.is_confirmed(example)) {
        return example;
      }
    }
    return std::nullopt;
  }

  std::string condition_of(std::span<const engine::Instance> parts) {
    if (parts.size() > max_pieces_of_condition) {
      return "";
    }
    std::vector<Tuple> tuples;
    for (const engine::Instance& part : parts) {
      for (engine::Projection& piece : project(part.store.fork(), part.columns, 0)) {
        if (!piece.is_exact) {
          return "";
        }
        tuples.push_back(std::move(piece.tuple));
      }
    }
    const std::string text = policy::condition_text(
        tuples, [&](const Tuple& /*unused*/, std::size_t place) { return columns_[place].name; },
        context().pool);
    return text == "true" || tuples.size() > max_pieces_of_condition ? "" : text;
  }

  ContainmentChecker& finder_;
  const Request& membership_;
  std::size_t attribute_count_;
  /// The attributes, and then the parameters.
  std::vector<Column> columns_;
  std::set<std::string> read_;
  engine::Solutions mine_;
  engine::Solutions theirs_;
};

ContainmentChecker::ContainmentChecker(OpenPolicy& more, OpenPolicy* fewer)
    : more_(more), fewer_(fewer) {
  std::map<std::string, engine::Sorts> sorts;
  for (const OpenPolicy* side : {&more, fewer != nullptr ? fewer : &more}) {
    for (const policy::Parameter& parameter : side->audited().policy().names->parameters) {
      sorts.emplace(parameter.name, parameter.sort.value_or(engine::Sorts::scalar));
    }
  }
  for (const auto& [name, sort] : sorts) {
    parameters_.push_back({.name = name, .sorts = sort});
  }
}

bool ContainmentChecker::is_confirmed(const Example& example) const {
  const auto answer_of = [&](const OpenPolicy& side) {
    const Answer answer = example.decided_by(side.audited().decider()).answer;
    side.audited().budget().spend(std::min(answer.steps, side.audited().budget().left() / 2));
    return answer;
  };
  if (!answer_of(more_)) {
    return false;
  }
  if (fewer_ == nullptr) {
    return true;
  }
  const Answer other = answer_of(*fewer_);
  const auto is_omitted = [&](const std::string& name) { return fewer_->omitted().contains(name); };
  return other.verdict == Verdict::deny || other.cause == Cause::undefined ||
         (other.verdict == Verdict::conditional && std::ranges::all_of(other.missing, is_omitted));
}

/// Each set of attributes that the membership may have together. A request can test no others.
std::set<std::vector<std::string>> ContainmentChecker::attribute_sets(const Request& membership) {
  const std::vector<std::string> all = more_.attributes_of(membership.role);
  std::set<std::vector<std::string>> sets{{}};
  if (all.empty() || fewer_ == nullptr) {
    return sets;
  }
  for (const Tuple& tuple : more_.solutions(membership, all).upper) {
    std::vector<std::string> present;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (tuple.values[i] != Value::absent()) {
        present.push_back(all[i]);
      }
    }
    sets.insert(std::move(present));
  }
  return sets;
}

Containment ContainmentChecker::find(const Request& membership, Wanted wanted) {
  const std::optional<bool> mine = more_.holds_plainly(membership);
  const std::optional<bool> theirs =
      mine == false || fewer_ == nullptr ? false : fewer_->holds_plainly(membership);
  Containment total{.is_ruled_out = true, .may_differ = false};
  if (mine == false || (theirs == true && more_.attributes_of(membership.role).empty())) {
    return total;
  }
  if (mine == true && theirs == false) {
    if (wanted == Wanted::verdict) {
      return {};
    }
    if (Example example = Example::of(membership, {}, more_.audited().given());
        is_confirmed(example)) {
      return {.example = std::move(example)};
    }
  }
  for (const std::vector<std::string>& attributes : attribute_sets(membership)) {
    context_.pool.clear();
    Containment part = Trial(*this, membership, attributes).run(wanted);
    if (part.example) {
      return part;
    }
    total.is_ruled_out &= part.is_ruled_out;
    total.may_differ |= part.may_differ;
    total.is_over_budget |= part.is_over_budget;
  }
  return total;
}

}  // namespace rtcheck::audit
