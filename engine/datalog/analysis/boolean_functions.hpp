#pragma once

#include <array>
#include <boost/unordered/unordered_flat_map.hpp>
#include <functional>
#include <span>

#include "engine/base/budget.hpp"
#include "engine/base/id.hpp"

namespace rtcheck::engine {

/// Equal functions have equal ids.
// NOLINTNEXTLINE(performance-enum-size): an id, of which only the first have names
enum class Function : std::uint32_t { never, always };

/// Boolean functions of numbered variables, as ordered decision diagrams. Unlike the usual BDD
/// libraries, this class has no global state and charges the budget, so any thread's query may use
/// one. Its recursion is as deep as there are variables.
class BooleanFunctions {
 public:
  explicit BooleanFunctions(Budget& budget);

  Function variable(std::size_t number) { return node(number, Function::never, Function::always); }
  /// If `condition` then `yes` else `no`.
  Function choice(Function condition, Function yes, Function no);
  Function both(Function a, Function b) { return choice(a, b, Function::never); }
  Function either(Function a, Function b) { return choice(a, Function::always, b); }
  Function implication(Function a, Function b) { return choice(a, b, Function::always); }
  Function equivalence(Function a, Function b) {
    return choice(a, b, implication(b, Function::never));
  }

  /// The function with `meanings[i]` substituted for variable `i`.
  Function composed(Function function, std::span<const Function> meanings);
  /// True where some values of the variables from `kept` on make the function true.
  Function projected(Function function, std::size_t kept);
  /// True where making some variables false makes the function true.
  Function upward(Function function);

 private:
  struct Node {
    std::size_t variable;
    Function no;
    Function yes;
  };
  using Key = std::array<std::size_t, 3>;
  /// Makes a node's new function from those of its branches.
  using Rebuild = std::function<Function(std::size_t variable, Function no, Function yes)>;

  Function node(std::size_t variable, Function no, Function yes);
  Function folded(Function function, const Rebuild& rebuild,
                  boost::unordered_flat_map<Function, Function>& done);

  Budget* budget_;
  IdVector<Function, Node> nodes_;
  boost::unordered_flat_map<Key, Function> by_parts_;
  boost::unordered_flat_map<Key, Function> choices_;
};

}  // namespace rtcheck::engine
