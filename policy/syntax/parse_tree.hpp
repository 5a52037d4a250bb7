#pragma once

#include <cstdint>

#include "engine/text/parse_tree.hpp"
#include "policy/syntax/source.hpp"

namespace rtcheck::policy {

enum class NodeKind : std::uint8_t {
  // Declarations and statements
  parameter_declaration,
  role_declaration,
  signature,
  key_declaration,
  revocation,
  statement,
  typed_variable,
  attribute,
  every_value,
  body,
  expectation,
  assignment,
  // Bodies
  intersect,
  unite,
  except,
  everyone,
  every_of_type,
  threshold,
  path,
  step,
  argument,
  // Conditions
  disjunction,
  conjunction,
  negation,
  some,
  test,
  comparison,
  like,
  contains,
  list,
  // Values
  sum,
  product,
  scaled,
  power,
  arithmetic,
  negative,
  group,
  time,
  duration,
  truth,
  self,
  parameter,
  variable,
  number,
  string,
  word,
};

using ParseTree = engine::ParseTree<NodeKind>;
using Node = engine::Node<NodeKind>;

}  // namespace rtcheck::policy
