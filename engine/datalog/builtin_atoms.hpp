#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "engine/datalog/rule.hpp"

namespace rtcheck::engine {

/// A relation that `.dl` text may use without defining it.
struct BuiltinAtom {
  std::string_view name;
  std::size_t arity;
  Literal::Kind kind;
  Sorts sorts = Sorts::nothing;

  [[nodiscard]] bool is_arithmetic() const { return arity == 3; }
};

inline constexpr std::array<BuiltinAtom, 10> builtin_atoms{{
    {"D", 3, Literal::Kind::difference},
    {"M", 3, Literal::Kind::product},
    {"AD", 3, Literal::Kind::atom},
    {"Like", 2, Literal::Kind::like},
    {"Contains", 2, Literal::Kind::contains},
    {"IsInteger", 1, Literal::Kind::has_sort, Sorts::integer},
    {"IsString", 1, Literal::Kind::has_sort, Sorts::string},
    {"IsBool", 1, Literal::Kind::has_sort, Sorts::boolean},
    {"IsPresent", 1, Literal::Kind::has_sort, Sorts::scalar},
    {"IsValue", 1, Literal::Kind::has_sort, Sorts::column},
}};

/// Null if there is none of that name.
inline const BuiltinAtom* find_builtin(std::string_view name) {
  const auto* found = std::ranges::find(builtin_atoms, name, &BuiltinAtom::name);
  return found == builtin_atoms.end() ? nullptr : found;
}

/// A builtin with this kind and these sorts must exist.
inline std::string_view builtin_name(Literal::Kind kind, Sorts sorts = Sorts::nothing) {
  return std::ranges::find_if(
             builtin_atoms,
             [&](const BuiltinAtom& atom) { return atom.kind == kind && atom.sorts == sorts; })
      ->name;
}

}  // namespace rtcheck::engine
