#include "authz/store/entries.hpp"

#include "authz/credentials/token_files.hpp"
#include "authz/load/diagnostics.hpp"
#include "engine/source/encoding.hpp"
#include "engine/source/misplaced.hpp"
#include "engine/source/unicode.hpp"
#include "policy/read_policy.hpp"
#include "policy/syntax/parser.hpp"
#include "policy/syntax/read_statement.hpp"

namespace rtcheck::store {
namespace {

using TakeItem = std::function<void(
    std::string_view text, const std::optional<policy::PlainStatement>&, const engine::ValuePool&)>;

void read_items(const Source& source, const TakeItem& take) {
  engine::Sources sources;
  engine::Diagnostics found;
  engine::ValuePool pool;
  const policy::ParameterLookup any_parameter =
      [](std::string_view /*unused*/, engine::Span /*unused*/) { return engine::ParameterId{}; };
  const auto file = add_text({.name = source.name, .bytes = source.text}, sources, found);
  for (policy::Parser parser(file.value_or(engine::FileId{}), file ? sources.text(*file) : "",
                             found);
       parser.has_more();) {
    if (!parser.parse_item()) {
      continue;
    }
    const policy::Node node(parser.tree());
    policy::StatementList list;
    if (node.kind() == policy::NodeKind::statement) {
      list.add(read_statement(node, policy::Scope(pool, any_parameter, found)));
    } else if (node.kind() == policy::NodeKind::parameter_declaration) {
      found.error(node.span(), "a store cannot declare a parameter", "declare it in a policy file");
    }
    take(engine::trimmed(node.text()), list.size() == 0 ? std::nullopt : list.plain({}), pool);
  }
  if (found.error_count() > 0) {
    std::vector<Diagnostic> errors;
    authz::publish(std::move(found).first(50), sources, errors);
    throw authz::InputError(std::move(errors));
  }
}

}  // namespace

bool is_token(std::string_view entry) { return engine::holds_token(entry); }

std::vector<std::string> entries_in(const Source& source) {
  std::vector<std::string> entries;
  const std::string text = engine::decoded(source.text);
  if (const std::string_view lines = engine::trimmed(text);
      is_token(engine::trimmed(lines.substr(0, lines.find('\n'))))) {
    authz::TokenVerifier verifier;
    std::vector<Diagnostic> errors;
    for (const authz::NamedToken& named : read_tokens({.sources = {source}}, verifier, errors)) {
      entries.push_back(named.token->compact);
    }
    if (!errors.empty()) {
      throw authz::InputError(std::move(errors));
    }
    return entries;
  }
  read_items(source, [&](std::string_view written, std::optional<policy::PlainStatement> plain,
                         const engine::ValuePool& pool) {
    if (plain) {
      plain->quoting = {};
    }
    entries.push_back(plain ? text_of(*plain, pool) : std::string(written));
  });
  if (entries.empty()) {
    throw authz::InputError(
        std::vector<Diagnostic>{{.message = "there is no statement or token in this",
                                 .hint = "whatever made it may have failed",
                                 .file = source.name}});
  }
  return entries;
}

std::optional<PlainStatement> plain_statement_in(const std::string& entry) {
  std::optional<PlainStatement> names;
  read_items({.name = "<store>", .text = entry},
             [&](std::string_view /*unused*/, const std::optional<policy::PlainStatement>& plain,
                 const engine::ValuePool& pool) {
               const auto text = [&](engine::Value name) { return std::string(pool.text(name)); };
               if (plain) {
                 names = {.owner = text(plain->owner),
                          .role = text(plain->role),
                          .member = text(plain->principal),
                          .member_role = plain->body_role.is_unbound()
                                             ? std::nullopt
                                             : std::optional(text(plain->body_role))};
               }
             });
  return names;
}

}  // namespace rtcheck::store
