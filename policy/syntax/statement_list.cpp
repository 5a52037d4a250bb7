#include "policy/syntax/statement_list.hpp"

namespace rtcheck::policy {
namespace {

bool is_compact(const Statement& statement) {
  const Formula& body = statement.body;
  const bool names_principal =
      body.kind == Formula::Kind::comparison && body.comparison == Comparison::equal;
  const bool names_role = body.kind == Formula::Kind::membership && body.path.size() == 1 &&
                          body.path[0].arguments.empty();
  return statement.variables.empty() && statement.attributes.empty() &&
         (names_principal || names_role) && body.operands[0].kind == Expression::Kind::member &&
         body.operands[1].value.is_string();
}

}  // namespace

void StatementList::add(Statement statement) {
  if (!is_compact(statement)) {
    entries_.add({.span = statement.span, .detail = static_cast<std::uint32_t>(general_.size())});
    general_.push_back(std::move(statement));
    return;
  }
  const Formula& body = statement.body;
  entries_.add({.span = statement.span,
                .detail = body.span.begin,
                .owner = statement.owner.value,
                .role = statement.role,
                .body_principal = body.operands[1].value,
                .body_role = body.path.empty() ? Value::unbound() : body.path[0].role});
}

const Statement& StatementList::get(StatementId id, Statement& scratch) const {
  const Entry& entry = entries_[id];
  if (entry.role.is_unbound()) {
    return general_[entry.detail];
  }
  scratch.span = entry.span;
  scratch.owner.value = entry.owner;
  scratch.role = entry.role;
  Formula& body = scratch.body;
  body.kind = entry.body_role.is_unbound() ? Formula::Kind::comparison : Formula::Kind::membership;
  body.span = {.file = entry.span.file, .begin = entry.detail, .end = entry.span.end};
  body.operands.resize(2);
  body.operands[0].kind = Expression::Kind::member;
  body.operands[1].value = entry.body_principal;
  body.path.clear();
  if (!entry.body_role.is_unbound()) {
    body.path.push_back({.role = entry.body_role, .span = body.span});
  }
  return scratch;
}

void StatementList::replace_literals(const std::function<Value(Value)>& replacement) {
  for (Entry& entry : entries_) {
    entry.owner = replacement(entry.owner);
    entry.body_principal = replacement(entry.body_principal);
  }
  for (Statement& statement : general_) {
    for_each_leaf(statement, [&](Expression& leaf) { leaf.value = replacement(leaf.value); });
  }
}

}  // namespace rtcheck::policy
