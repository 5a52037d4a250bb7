#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/datalog/program.hpp"

namespace rtcheck::engine::ground {

/// A set of a relation's columns, the first in the lowest bit.
using Columns = std::uint64_t;
inline constexpr std::size_t max_columns = 64;
inline constexpr Columns first_two_columns = 3;

/// Marks a column of a call whose value is wanted. Any other wildcard is ignored.
inline constexpr Term asked_column{.kind = Term::Kind::wildcard, .index = 1};

/// Gives a variable the value of a column, or else compares the two.
struct Binding {
  std::uint32_t column;
  Term term;
  bool assigns;
};

struct Callee;

/// An atom, with what is known of its columns when it is reached.
struct Call {
  enum class Access : std::uint8_t {
    /// Edges alone say whether the set holds the name.
    reach,
    /// The set's edges to names are all the answers.
    names,
    table,
  };

  RelationId relation = none<RelationId>;
  Columns known = 0;
  Access access = Access::table;
  /// Whether the relation is in a lower stratum than the caller's, so the call is not recursive.
  bool is_below = true;
  std::vector<Term> arguments{};
  /// Empty if the answer is yes or no.
  std::vector<Binding> results{};
  /// Looked up by the code cache on first use.
  mutable Callee* callee = nullptr;
};

/// One operation of the ground machine. A variable term names a register.
struct Instruction {
  enum class Op : std::uint8_t {
    add,
    subtract,
    multiply,
    /// Floor division. It replaces constraints that determine the quotient only if
    /// `lowest_remainder` is zero.
    divide,
    copy,
    equal,
    not_equal,
    less,
    at_most,
    /// `like` or `contains`.
    match,
    has_sort,
    // An atom whose answer is yes or no, and its negation: by edges alone, or by a table.
    reach,
    never_reach,
    ask,
    exclude,
    // An atom with results: by edges alone, or by a table.
    read_names,
    read_all,
    count,
    /// Picks a join order: goes on with the call in the next instruction, or with the one at
    /// `target` if that is likely to have fewer answers.
    choose,
    conclude,
    /// The rest of the rule needs constraints, so it is left to the general search.
    give_up,
  };

  Op op = Op::give_up;
  Term left{};
  Term right{};
  /// A register: for a result, or for the first premise of an atom. For `choose`, an instruction.
  std::uint32_t target = 0;
  Term lowest_remainder{};
  const Call* call = nullptr;
  const Literal* literal = nullptr;
};

/// A rule, specialised for calls that know the same columns. The registers are the rule's
/// variables, one for each premise, and a spare one for a result that is not kept.
struct Code {
  std::vector<Binding> head{};
  std::vector<ParameterId> parameters{};
  std::vector<Instruction> instructions{};
  std::vector<std::unique_ptr<const Call>> calls{};
  std::uint32_t variable_count = 0;
  std::uint32_t premise_count = 0;
  /// The steps to charge for one path through the code.
  std::uint32_t cost = 1;

  [[nodiscard]] std::uint32_t first_premise() const { return variable_count; }
  [[nodiscard]] std::uint32_t spare_register() const { return variable_count + premise_count; }
  [[nodiscard]] std::uint32_t register_count() const { return spare_register() + 1; }
};

/// Whether the relation's answers for a second column can be found without trying every first.
bool lists_by_member(const Program& program, RelationId relation);

Call::Access access_for(const Program& program, const Call& call);

Code specialise(const Program& program, const Rule& rule, Columns known);

}  // namespace rtcheck::engine::ground
