#pragma once

#include <string>
#include <vector>

#include "authz/checker/proof.hpp"
#include "policy/check/policy.hpp"

namespace rtcheck::authz {

struct NamedValue {
  std::string name;
  /// As a policy writes it, which is also valid JSON.
  std::string literal;
};

/// `Owner.role(name: value, ...)`
std::string role_text(std::string_view owner, std::string_view role,
                      const std::vector<NamedValue>& attributes);

/// `name = value, ...`
std::string values_text(const std::vector<NamedValue>& values);

/// Indexed by VariableId. If two `some` use the same name, primes tell their variables apart.
std::vector<std::string> variable_names(const policy::Statement& statement,
                                        const engine::ValuePool& pool);

/// The variables and parameters of a statement, or of one of its formulas, that have values.
template <class Tree>
std::vector<NamedValue> values_in(const Tree& tree, const policy::Statement& statement,
                                  engine::Values variables, const policy::Policy& checked,
                                  const Question& question);

}  // namespace rtcheck::authz
