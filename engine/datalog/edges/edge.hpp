#pragma once

#include "engine/base/value.hpp"

namespace rtcheck::engine {

enum class RelationId : std::uint32_t {};
/// What a front end attaches to a clause, to know it again in a derivation.
enum class Origin : std::uint32_t {};

/// The strings that a relation pairs with a name in its first column. Without a relation it is
/// the name itself.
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
