#pragma once

#include "engine/base/value.hpp"

namespace rtcheck::engine {

enum class RelationId : std::uint32_t {};
/// A tag that a front end attaches to a clause, to recognise it in a derivation.
enum class Origin : std::uint32_t {};

/// A name, or a set of names. With a relation `R` it is the set of all `x` with `R(name, x)`;
/// `name` is then called the set's owner, and each `x` a member.
struct Vertex {
  NameId name;
  RelationId relation = none<RelationId>;

  [[nodiscard]] bool is_set() const { return relation != none<RelationId>; }
  friend auto operator<=>(const Vertex&, const Vertex&) = default;
  friend std::size_t hash_value(Vertex vertex) {
    return mix_hash(index_of(vertex.relation) << 32U, index_of(vertex.name));
  }
};

/// A clause that says only that a set holds a name, `R("a", "b").`, or that it includes another
/// set, `R("a", x) :- S("b", x).` Further columns are absent in the head, and ignored in the body.
struct Edge {
  Vertex set;
  Vertex part;
  Origin origin;
};

}  // namespace rtcheck::engine
