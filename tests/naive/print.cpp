#include "tests/naive/print.hpp"

#include <span>

namespace naive {
namespace {

std::string term_text(const Term& term) {
  switch (term.kind) {
    case Term::Kind::number:
      return term.constant < 0 ? '(' + std::to_string(term.constant) + ')'
                               : std::to_string(term.constant);
    case Term::Kind::principal: return '"' + principal_name(term.constant) + '"';
    case Term::Kind::name: return term.name;
    case Term::Kind::operation: break;
  }
  return '(' + term_text(term.operands[0]) + ' ' + term.name + ' ' + term_text(term.operands[1]) +
         ')';
}

template <class Item>
std::string joined(std::span<const Item> items, const std::string& sign,
                   std::string (*text)(const Item&)) {
  std::string result;
  for (const Item& item : items) {
    result += (result.empty() ? "" : sign) + text(item);
  }
  return result;
}

std::string path_text(const Formula& role) {
  std::string text = term_text(role.terms[1]);
  for (const auto& [name, test] : role.path) {
    text += '.' + role_name(name) +
            (test ? "(n " + test->comparison + ' ' + term_text(test->value) + ')' : "");
  }
  return text;
}

std::string condition_text(const Formula& formula) {
  switch (formula.kind) {
    case Formula::Kind::all:
      return '(' + joined<Formula>(formula.parts, " and ", condition_text) + ')';
    case Formula::Kind::any:
      return '(' + joined<Formula>(formula.parts, " or ", condition_text) + ')';
    case Formula::Kind::negation: return "not " + condition_text(formula.parts[0]);
    case Formula::Kind::some_number:
    case Formula::Kind::some_principal:
      return "(some " + formula.name + ": " + condition_text(formula.parts[0]) + ')';
    case Formula::Kind::compare:
      return joined<Term>(formula.terms, ' ' + formula.name + ' ', term_text);
    case Formula::Kind::one_of:
      return term_text(formula.terms[0]) + " in [" +
             joined(std::span(formula.terms).subspan(1), ", ", term_text) + ']';
    case Formula::Kind::has_type: return term_text(formula.terms[0]) + " like \"u:*\"";
    case Formula::Kind::flag: return "flag";
    case Formula::Kind::member: break;
  }
  return term_text(formula.terms[0]) + " in " + path_text(formula);
}

std::string body_text(const Formula& formula) {
  switch (formula.kind) {
    case Formula::Kind::any: return '(' + joined<Formula>(formula.parts, " | ", body_text) + ')';
    case Formula::Kind::compare: return term_text(formula.terms[1]);
    case Formula::Kind::has_type: return "u:*";
    case Formula::Kind::member:
      return (formula.threshold > 1 ? std::to_string(formula.threshold) + " of " : "") +
             path_text(formula);
    default: break;
  }
  if (formula.parts.empty()) {
    return "*";
  }
  if (formula.parts.back().kind == Formula::Kind::negation) {
    return '(' + body_text(formula.parts[0]) + " except " + body_text(formula.parts[1].parts[0]) +
           ')';
  }
  return '(' + joined<Formula>(formula.parts, " & ", body_text) + ')';
}

}  // namespace

std::string principal_name(int principal) {
  return principals.at(static_cast<std::size_t>(principal));
}

std::string role_name(int role) { return roles.at(static_cast<std::size_t>(role)); }

std::string text_of(const Policy& policy) {
  std::string text = std::string(parameter_declarations) + "role r(n), s(n), t\n";
  for (const Statement& statement : policy) {
    text += (statement.owner_has_type ? "u:" : "") + term_text(statement.owner) + '.' +
            role_name(statement.role);
    if (statement.number || statement.sets_text) {
      text += "(n: " + (statement.number ? term_text(*statement.number) : "\"text\"") + ')';
    }
    text += " <- " + body_text(statement.body);
    text += statement.condition.parts.empty()
                ? "\n"
                : " where " + condition_text(statement.condition) + '\n';
  }
  return text;
}

}  // namespace naive
