#include "policy/syntax/scope.hpp"

#include <fmt/core.h>

#include "policy/syntax/literals.hpp"

namespace rtcheck::policy {

Value Scope::name(Node node) const {
  if (node.kind() != NodeKind::string) {
    if (node.following_text().starts_with('#') || node.following_text().starts_with("//")) {
      warn(node.span(), fmt::format("a comment cuts this name off after `{}`", node.text()),
           "a name with `#` or `/` needs double quotes; before a comment, put a space");
    }
    return pool_->string(node.text());
  }
  if (const std::string_view rest = node.following_text();
      rest.size() > 1 && rest[0] == '#' && rest[1] != ' ' && rest[1] != '\n') {
    warn(node.span(), fmt::format("a comment starts directly after {}", node.text()),
         "a role follows a dot, as in `group:eng.member`; before a comment, put a space");
  }
  Reading<std::string> reading = read_string(node.text());
  if (auto* slip = std::get_if<Slip>(&reading)) {
    error(node.span(), std::move(slip->message), std::move(slip->hint));
    return pool_->string(node.text());
  }
  return pool_->string(std::get<std::string>(reading));
}

VariableId Scope::add_variable(Value name, Span span) {
  if (variables_.size() == max_variables) {
    error(variables_[id_at<VariableId>(max_variables - 1)].first_use,
          fmt::format("this statement has more than {} variables", max_variables),
          "split it into several roles");
    return {};
  }
  return visible_[name] = variables_.add({.name = name, .first_use = span});
}

VariableId Scope::variable(Node node) {
  const Value written = pool_->string(node.text());
  const auto known = visible_.find(written);
  const VariableId id =
      known != visible_.end() ? known->second : add_variable(written, node.span());
  ++variables_[id].uses;
  return id;
}

VariableId Scope::quantify(Node node) {
  if (visible_.erase(pool_->string(node.text())) > 0) {
    error(node.span(), fmt::format("`{}` is already in use in this statement", node.text()),
          "`some` introduces a new variable; drop it from `some`, or give it another name");
  }
  const VariableId id = variable(node);
  variables_[id].is_quantified = true;
  return id;
}

void Scope::release(const std::vector<VariableId>& quantified) {
  for (const VariableId id : quantified) {
    visible_.erase(variables_[id].name);
  }
}

void Scope::finish(Statement& statement) && {
  statement.variables = std::move(variables_);
  number_formulas(statement);
}

}  // namespace rtcheck::policy
