#include "engine/verifier/read/transition.hpp"

#include <fmt/core.h>

#include <map>

#include "engine/text/limits.hpp"
#include "engine/verifier/read/literals.hpp"

namespace rtcheck::engine::read {
namespace {

std::vector<Step> steps_of(Node node, const Reader& reader) {
  const auto target = [&](Node word) { return Expression::variable(read_name(word), word.span()); };
  std::vector<Step> steps;
  switch (node.kind()) {
    case Kind::assignment:
      return {{.variable = target(node.first()),
               .value = read_expression(node.children().back(), reader)}};
    case Kind::increment:
    case Kind::decrement: {
      const Expression one{.span = node.span(),
                           .value = Value::small(node.kind() == Kind::increment ? 1 : -1)};
      return {{.variable = target(node.first()),
               .value = Expression{.form = Expression::Form::sum,
                                   .span = node.span(),
                                   .operands = {target(node.first()), one}}}};
    }
    case Kind::sensing:
      for (const Node word : node.children()) {
        steps.push_back({.variable = target(word)});
      }
      return steps;
    default:
      for (Condition& test : read_conditions(node, reader)) {
        steps.push_back({.test = std::move(test)});
      }
      return steps;
  }
}

}  // namespace

std::vector<Step> read_steps(Node node, const Reader& reader) {
  std::vector<Step> steps = steps_of(node, reader);
  for (const Step& step : steps) {
    for_each_leaf(step, [&](const Expression& leaf) {
      if (leaf.name.ends_with('\'')) {
        reader.diagnostics.error(leaf.span, "a name has no prime here",
                                 "change a value with `x := x + 1`");
      }
    });
  }
  return steps;
}

bool has_room(std::size_t rules, std::size_t counters, Span span, const Reader& reader) {
  const bool fits = rules * counters <= max_rules_times_counters;
  if (!fits && reader.diagnostics.error_count() == 0) {
    reader.diagnostics.error(span,
                             fmt::format("the number of steps times that of variables passes {}",
                                         max_rules_times_counters),
                             "verify a part of the program at a time");
  }
  return fits;
}

Condition state_atom(std::string name, Span span, const std::vector<std::string>& counters) {
  Condition atom{.span = span, .name = std::move(name)};
  for (const std::string& counter : counters) {
    atom.arguments.push_back(Expression::variable(counter, span));
  }
  return atom;
}

WrittenRule transition_rule(Span span, Condition from, std::vector<Step> steps, Condition to) {
  std::map<std::string, std::size_t> primes;
  const auto update = [&](Expression& leaf) {
    const std::size_t count = primes[leaf.name];
    leaf.name += count <= 3 ? std::string(count, '\'') : fmt::format("'{}", count);
  };
  WrittenRule rule{.span = span, .head = std::move(to), .body = {std::move(from)}};
  for (auto& [test, variable, value] : steps) {
    if (!variable) {
      for_each_leaf(rule.body.emplace_back(std::move(test)), update);
      continue;
    }
    if (value) {
      for_each_leaf(*value, update);
    }
    ++primes[variable->name];
    update(*variable);
    if (value) {
      rule.body.push_back({.span = value->span, .arguments = {*variable, *value}});
    }
  }
  for_each_leaf(rule.head, update);
  return rule;
}

}  // namespace rtcheck::engine::read
