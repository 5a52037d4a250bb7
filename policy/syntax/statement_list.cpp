#include "policy/syntax/statement_list.hpp"

#include <algorithm>

namespace rtcheck::policy {

std::optional<PlainStatement> plain_form(const Statement& statement, const Formula& body) {
  const bool names_role = body.kind == Formula::Kind::membership && body.path.size() == 1 &&
                          body.path[0].arguments.empty() &&
                          body.operands[0].kind == Expression::Kind::member &&
                          body.operands[1].value.is_string();
  if (!statement.variables.empty() || !statement.attributes.empty() ||
      !(names_role || names_member(body))) {
    return std::nullopt;
  }
  return PlainStatement{.owner = statement.owner.value,
                        .role = statement.role,
                        .principal = body.operands[1].value,
                        .body_role = names_role ? body.path[0].role : Value::unbound()};
}

StatementId StatementList::add_entry(const PlainStatement& statement, Span body) {
  const Form form{
      .role = statement.role, .body_role = statement.body_role, .quoting = statement.quoting};
  const auto [known, is_new] = read_->form_ids.try_emplace(form, read_->forms.next_id());
  if (is_new) {
    read_->forms.add(form);
  }
  read_->entries.push_back({.owner = statement.owner.name(),
                            .principal = statement.principal.name(),
                            .form = known->second});
  read_->bodies.push_back(body);
  return id_at<StatementId>(read_count() - 1);
}

void StatementList::add(Statement statement) {
  const std::optional<PlainStatement> plain = plain_form(statement, statement.body);
  if (!plain) {
    read_->general_ids.push_back(id_at<StatementId>(read_count()));
    read_->entries.push_back({.owner = id_at<engine::NameId>(read_->general.size())});
    read_->bodies.emplace_back();
    read_->general.push_back(std::move(statement));
    return;
  }
  const Formula& body = statement.body;
  const StatementId id = add_entry(
      *plain, {.file = body.span.file, .begin = body.span.begin, .end = statement.span.end});
  read_->runs.push_back({.first = id, .span = statement.span});
}

void StatementList::add(const PlainStatement& statement, const PlainLine& written) {
  const StatementId id = add_entry(statement, written.body);
  std::vector<Run>& runs = read_->runs;
  if (!runs.empty() && runs.back().is_of_lines && runs.back().span.file == written.line.file &&
      runs.back().span.end == written.line.begin) {
    ++runs.back().count;
    runs.back().span.end = written.line.end;
  } else {
    runs.push_back({.first = id, .span = written.line, .is_of_lines = true});
  }
}

void StatementList::replace_literals(const std::function<Value(Value)>& replacement) {
  for (Entry& entry : read_->entries) {
    if (entry.form != none<FormId>) {
      entry.owner = replacement(Value::string(entry.owner)).name();
      entry.principal = replacement(Value::string(entry.principal)).name();
    }
  }
  for (Statement& statement : read_->general) {
    for_each_leaf(statement, [&](Expression& leaf) { leaf.value = replacement(leaf.value); });
  }
}

void StatementList::freeze() {
  if (read_count() > index_of(first_credential_statement) / 2) {
    throw std::length_error("too many statements");
  }
  Read& read = *read_;
  IdVector<FormId, std::size_t> uses(read.forms.size());
  for (const Entry& entry : read.entries) {
    if (entry.form != none<FormId>) {
      ++uses[entry.form];
    }
  }
  for (const FormId form : uses.ids()) {
    read.definitions[read.forms[form].role] += uses[form];
  }
  for (const Statement& statement : read.general) {
    ++read.definitions[statement.role];
  }
  read.form_ids = decltype(read.form_ids)();
  read.bodies = engine::LargeVector<Span>();
  read.entries.shrink_to_fit();
  read.general.shrink_to_fit();
  read.runs.shrink_to_fit();
}

StatementId StatementList::append(const PlainStatement& statement) {
  definitions_.insert_or_assign(statement.role, definitions_of(statement.role) + 1);
  appended_.push_back(statement);
  return id_at<StatementId>(size() - 1);
}

void StatementList::remove(StatementId id) {
  if (const auto statement = plain(id); statement && removed_.insert(id).second) {
    definitions_.insert_or_assign(statement->role, definitions_of(statement->role) - 1);
  }
}

std::span<const Statement> StatementList::add_credential_statements(
    std::vector<Statement> statements) {
  next_credential_statement_ =
      id_at<StatementId>(index_of(next_credential_statement_) + statements.size());
  return *credential_statements_.emplace_back(
      std::make_shared<const std::vector<Statement>>(std::move(statements)));
}

const Statement& StatementList::credential_statement(StatementId id) const {
  std::size_t index = index_of(id) - index_of(first_credential_statement);
  auto layer = credential_statements_.begin();
  for (; index >= (*layer)->size(); ++layer) {
    index -= (*layer)->size();
  }
  return (**layer)[index];
}

std::size_t StatementList::definitions_of(Value role) const {
  for (const auto* counts : {&definitions_, &read_->definitions}) {
    if (const auto found = counts->find(role); found != counts->end()) {
      return found->second;
    }
  }
  return 0;
}

const Statement& StatementList::get(StatementId id, Statement& scratch) const {
  const std::optional<PlainStatement> statement = plain(id);
  if (!statement) {
    return general(id);
  }
  const bool names_role = !statement->body_role.is_unbound();
  scratch.owner.value = statement->owner;
  scratch.role = statement->role;
  Formula& body = scratch.body;
  body.kind = names_role ? Formula::Kind::membership : Formula::Kind::comparison;
  body.span = index_of(id) < read_->bodies.size() ? read_->bodies[index_of(id)] : Span{};
  body.operands.resize(2);
  body.operands[0].kind = Expression::Kind::member;
  body.operands[1].value = statement->principal;
  body.path.clear();
  if (names_role) {
    body.path.push_back({.role = statement->body_role, .span = body.span});
  }
  return scratch;
}

const StatementList::Run& StatementList::run_of(StatementId id) const {
  return *std::prev(std::ranges::upper_bound(read_->runs, id, {}, &Run::first));
}

}  // namespace rtcheck::policy
