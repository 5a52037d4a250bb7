#include "engine/datalog/analysis/boolean_functions.hpp"

#include <algorithm>
#include <limits>

namespace rtcheck::engine {

BooleanFunctions::BooleanFunctions(Budget& budget) : budget_(&budget) {
  for (const Function constant : {Function::never, Function::always}) {
    nodes_.add(
        {.variable = std::numeric_limits<std::size_t>::max(), .no = constant, .yes = constant});
  }
}

Function BooleanFunctions::node(std::size_t variable, Function no, Function yes) {
  if (no == yes) {
    return no;
  }
  const auto [entry, is_new] =
      by_parts_.try_emplace(Key{variable, index_of(no), index_of(yes)}, nodes_.next_id());
  return is_new ? nodes_.add({.variable = variable, .no = no, .yes = yes}) : entry->second;
}

Function BooleanFunctions::choice(Function condition, Function yes, Function no) {
  if (condition <= Function::always || yes == no) {
    return condition == Function::always ? yes : no;
  }
  const Key key{index_of(condition), index_of(yes), index_of(no)};
  if (const auto known = choices_.find(key); known != choices_.end()) {
    return known->second;
  }
  budget_->spend(16);
  const std::size_t first =
      std::min({nodes_[condition].variable, nodes_[yes].variable, nodes_[no].variable});
  const auto branch = [&](Function Node::* side) {
    const auto of = [&](Function f) { return nodes_[f].variable == first ? nodes_[f].*side : f; };
    return choice(of(condition), of(yes), of(no));
  };
  const Function when_false = branch(&Node::no);
  const Function result = node(first, when_false, branch(&Node::yes));
  choices_.emplace(key, result);
  return result;
}

Function BooleanFunctions::folded(Function function, const Rebuild& rebuild,
                                  boost::unordered_flat_map<Function, Function>& done) {
  if (function <= Function::always) {
    return function;
  }
  if (const auto known = done.find(function); known != done.end()) {
    return known->second;
  }
  budget_->spend(4);
  const Node top = nodes_[function];
  const Function no = folded(top.no, rebuild, done);
  const Function result = rebuild(top.variable, no, folded(top.yes, rebuild, done));
  done.emplace(function, result);
  return result;
}

Function BooleanFunctions::composed(Function function, std::span<const Function> meanings) {
  boost::unordered_flat_map<Function, Function> done;
  return folded(
      function,
      [&](std::size_t variable, Function no, Function yes) {
        return choice(meanings[variable], yes, no);
      },
      done);
}

Function BooleanFunctions::projected(Function function, std::size_t kept) {
  boost::unordered_flat_map<Function, Function> done;
  return folded(
      function,
      [&](std::size_t variable, Function no, Function yes) {
        return variable < kept ? node(variable, no, yes) : either(no, yes);
      },
      done);
}

Function BooleanFunctions::upward(Function function) {
  boost::unordered_flat_map<Function, Function> done;
  return folded(
      function,
      [&](std::size_t variable, Function no, Function yes) {
        return node(variable, no, either(no, yes));
      },
      done);
}

}  // namespace rtcheck::engine
