#pragma once

#include "engine/evaluate/rules/branch.hpp"

namespace rtcheck::engine {

/// A quick test that changes nothing: false only if `join` would fail.
bool may_join(const Evaluation& evaluation, const Branch& branch, const Literal& atom,
              AnswerId answer);

/// Satisfies an atom with an answer, and records that as a premise.
[[nodiscard]] bool join(Evaluation& evaluation, Branch& branch, const Literal& atom,
                        AnswerId answer);

/// Satisfies a negated atom, given both bounds of its relation. The branch stays certain only
/// outside the upper bound, and stays possible only outside the lower. If `set` is `none`, nothing
/// is known of the relation.
[[nodiscard]] bool exclude(Evaluation& evaluation, Branch& branch, const Literal& atom, SetId set,
                           Branches& forks);

}  // namespace rtcheck::engine
