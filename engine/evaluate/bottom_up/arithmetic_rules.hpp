#pragma once

#include <vector>

#include "engine/datalog/rule.hpp"

namespace rtcheck::engine {

/// The papers' rules for the difference relation D, extended to negative differences. Here and in
/// `product_rules` a `difference` literal has a constant result, which makes it an addition
/// constraint.
std::vector<Draft> difference_rules(RelationId difference);

/// The papers' rules for the product relation M, extended to negative factors.
std::vector<Draft> product_rules(RelationId product, RelationId difference);

}  // namespace rtcheck::engine
