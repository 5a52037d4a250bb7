#include "authz/library/explain/wording.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "engine/text/unicode.hpp"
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

std::vector<std::string> variable_names(const policy::Statement& statement,
                                        const engine::ValuePool& pool) {
  std::vector<std::string> names;
  std::map<engine::Value, std::size_t> uses;
  for (const policy::Variable& variable : statement.variables) {
    names.emplace_back(pool.text(variable.name)).append(uses[variable.name]++, '\'');
  }
  return names;
}

template <class Tree>
std::vector<NamedValue> values_in(const Tree& tree, const policy::Statement& statement,
                                  engine::Values variables, const policy::Policy& checked,
                                  const Question& question) {
  std::vector<NamedValue> values;
  std::set<std::pair<policy::VariableId, engine::ParameterId>> seen;
  const std::vector<std::string> names = variable_names(statement, checked.pool);
  for_each_leaf(tree, [&](const policy::Expression& leaf) {
    const bool is_variable = leaf.kind == policy::Expression::Kind::variable;
    if ((!is_variable && leaf.kind != policy::Expression::Kind::parameter) ||
        !seen.emplace(leaf.variable, leaf.parameter).second) {
      return;
    }
    const engine::Value value = is_variable ? variables[engine::index_of(leaf.variable)]
                                            : question.parameters[index_of(leaf.parameter)];
    const std::string& name = is_variable ? names[engine::index_of(leaf.variable)]
                                          : checked.names->parameters[leaf.parameter].name;
    if (value.is_constant()) {
      values.push_back({.name = name, .literal = literal_text(value, *question.pool)});
    }
  });
  return values;
}

template std::vector<NamedValue> values_in(const policy::Statement&, const policy::Statement&,
                                           engine::Values, const policy::Policy&, const Question&);
template std::vector<NamedValue> values_in(const policy::Formula&, const policy::Statement&,
                                           engine::Values, const policy::Policy&, const Question&);

}  // namespace rtcheck::authz
