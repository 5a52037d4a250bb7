#pragma once

#include "tests/naive/model.hpp"

namespace naive {

/// One valid statement for each seed, so that dropping seeds shrinks a failing policy.
Policy generate_policy(const std::vector<std::uint32_t>& seeds);

/// Likewise, but with nothing besides roles and their absence, so that cycles through `except`
/// are many and take several rounds to settle.
Policy generate_puzzle(const std::vector<std::uint32_t>& seeds);

/// Likewise, but two in three name only a member or an included role.
Policy generate_mostly_plain(const std::vector<std::uint32_t>& seeds);

Values generate_parameters(std::uint32_t seed);

}  // namespace naive
