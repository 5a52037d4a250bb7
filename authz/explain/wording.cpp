#include "authz/explain/wording.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "engine/source/unicode.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::authz {
namespace {

std::string joined(const std::vector<NamedValue>& values, std::string_view sign) {
  std::string text;
  for (const auto& [name, literal] : values) {
    text +=
        fmt::format("{}{}{}{}", text.empty() ? "" : ", ", name, sign, engine::printable(literal));
  }
  return text;
}

}  // namespace

std::string role_text(std::string_view owner, std::string_view role,
                      const std::vector<NamedValue>& attributes) {
  return fmt::format("{}.{}{}", owner, policy::name_text(role),
                     attributes.empty() ? "" : '(' + joined(attributes, ": ") + ')');
}

std::string values_text(const std::vector<NamedValue>& values) { return joined(values, " = "); }

template <class Tree>
std::vector<NamedValue> values_in(const Tree& tree, const policy::Statement& statement,
                                  engine::Values variables, const policy::Policy& checked,
                                  const Question& question) {
  std::vector<NamedValue> values;
  std::set<std::pair<policy::VariableId, engine::ParameterId>> seen;
  std::map<std::string, std::size_t> uses;
  for_each_leaf(tree, [&](const policy::Expression& leaf) {
    const bool is_variable = leaf.kind == policy::Expression::Kind::variable;
    if ((!is_variable && leaf.kind != policy::Expression::Kind::parameter) ||
        !seen.emplace(leaf.variable, leaf.parameter).second) {
      return;
    }
    const engine::Value value = is_variable ? variables[engine::index_of(leaf.variable)]
                                            : question.parameters[index_of(leaf.parameter)];
    std::string name(is_variable ? checked.pool.text(statement.variables[leaf.variable].name)
                                 : checked.names->parameters[leaf.parameter].name);
    // Two `some` may use one name, and primes tell their variables apart.
    name.append(uses[name]++, '\'');
    if (value.is_constant()) {
      values.push_back({.name = std::move(name), .literal = literal_text(value, *question.pool)});
    }
  });
  return values;
}

template std::vector<NamedValue> values_in(const policy::Statement&, const policy::Statement&,
                                           engine::Values, const policy::Policy&, const Question&);
template std::vector<NamedValue> values_in(const policy::Formula&, const policy::Statement&,
                                           engine::Values, const policy::Policy&, const Question&);

}  // namespace rtcheck::authz
