#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

/// A small finite part of the policy language, with a syntax tree of its own. Nothing in this
/// folder uses rtcheck.
namespace naive {

/// Policies name only the first three. The others stand for everyone else: three without a type
/// and three with one are as many as a generated policy can tell apart.
inline constexpr std::array principals{"A", "B", "u:1", "X", "Y", "Z", "u:x", "u:y", "u:z"};
inline constexpr int named_principals = 3;
inline constexpr int principal_count = principals.size();

/// All but the last have the attribute `n`.
inline constexpr std::array roles{"r", "s", "t"};
inline constexpr int role_count = roles.size();

/// Conditions keep every integer attribute and variable within 0 to this.
inline constexpr int largest = 4;
// The other values that `n` can have.
inline constexpr int some_text = -1;
inline constexpr int absent = -2;

/// Integers, and principals by their index.
using Values = std::map<std::string, int>;

struct Term {
  enum class Kind : std::uint8_t { number, principal, name, operation };
  Kind kind = Kind::number;
  int constant = 0;
  /// `this`, a parameter, a variable, or one of `+ - * / % ^`.
  std::string name{};
  std::vector<Term> operands{};
};

struct AttributeTest {
  std::string comparison;
  Term value;
};

struct Step {
  int role = 0;
  std::optional<AttributeTest> test{};
};

struct Formula {
  enum class Kind : std::uint8_t {
    all,
    any,
    negation,
    some_number,
    some_principal,
    compare,
    one_of,
    has_type,
    flag,
    member
  };
  Kind kind = Kind::all;
  std::vector<Formula> parts{};
  /// For `member`: the member and the first owner.
  std::vector<Term> terms{};
  /// The comparison, or the variable of `some`.
  std::string name{};
  std::vector<Step> path{};
  int threshold = 1;
};

struct Statement {
  /// A principal, or `?o`.
  Term owner{};
  bool owner_has_type = false;
  int role = 0;
  std::optional<Term> number{};
  bool sets_text = false;
  /// The integer variables that no `some` declares.
  std::vector<std::string> variables{};
  /// About `this`, and of the forms that a body can have.
  Formula body{};
  Formula condition{};
};

using Policy = std::vector<Statement>;

}  // namespace naive
