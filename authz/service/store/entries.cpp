#include "authz/service/store/entries.hpp"

#include <fmt/format.h>

#include "authz/library/credentials/token_files.hpp"
#include "authz/support/diagnostics.hpp"
#include "engine/text/encoding.hpp"
#include "engine/text/misplaced.hpp"
#include "engine/text/unicode.hpp"
#include "policy/analysis/normal_text.hpp"
#include "policy/syntax/parser.hpp"
#include "policy/syntax/read_statement.hpp"

namespace rtcheck::store {
namespace {

/// A statement or a declaration, while its text is being read.
struct Item {
  policy::Node node;
  const policy::Scope& scope;
  /// Holds the item's names and parameters.
  const policy::Policy& names;
  std::optional<policy::Statement> statement{};
  std::optional<policy::PlainStatement> plain{};

  [[nodiscard]] std::string text(engine::Value name) const {
    return std::string(names.pool.text(name));
  }
};

/// Calls `take` for each item, and returns the warnings.
std::vector<Diagnostic> read_items(const Source& source,
                                   const std::function<void(const Item&)>& take) {
  policy::Policy names;
  engine::Diagnostics found;
  const policy::ParameterLookup lookup = [&](std::string_view name, engine::Span span) {
    return names.names->parameter(name, span);
  };
  const auto file = add_text({.name = source.name, .bytes = source.text}, *names.sources, found);
  for (policy::Parser parser(file.value_or(engine::FileId{}),
                             file ? names.sources->text(*file) : "", found);
       parser.has_more();) {
    if (!parser.parse_item()) {
      continue;
    }
    const policy::Scope scope(names.pool, lookup, found);
    Item item{.node = policy::Node(parser.tree()), .scope = scope, .names = names};
    if (item.node.kind() == policy::NodeKind::statement) {
      const policy::Statement& statement = item.statement.emplace(read_statement(item.node, scope));
      item.plain = plain_form(statement, statement.body);
    } else if (item.node.kind() == policy::NodeKind::parameter_declaration) {
      found.error(item.node.span(), "a store cannot declare a parameter",
                  "declare it in a policy file");
    }
    take(item);
  }
  std::vector<Diagnostic> diagnostics;
  authz::publish(std::move(found).first(50), *names.sources, diagnostics);
  if (authz::has_error(diagnostics)) {
    throw authz::InputError(std::move(diagnostics));
  }
  return diagnostics;
}

void read_entry(std::string_view entry, const std::function<void(const Item&)>& take) {
  if (!is_token(entry)) {
    read_items({.name = "<store>", .text = std::string(entry)}, take);
  }
}

/// The normal form of a declaration, or of a part of one. The order of the names after the first is
/// irrelevant.
std::string normal_declaration(policy::Node node, const Item& item) {
  if (node.kind() == policy::NodeKind::word || node.kind() == policy::NodeKind::string) {
    return engine::quoted(item.text(item.scope.name(node)));
  }
  std::vector<std::string> parts;
  for (const policy::Node child : node.children()) {
    parts.push_back(normal_declaration(child, item));
  }
  std::sort(parts.begin() + (node.kind() == policy::NodeKind::role_declaration ? 0 : 1),
            parts.end());
  return fmt::format("d{}({})", fmt::underlying(node.kind()), fmt::join(parts, ","));
}

}  // namespace

bool is_token(std::string_view entry) { return engine::holds_token(entry); }

std::vector<std::string> entries_in(const Source& source, std::vector<Diagnostic>& warnings) {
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
  std::vector<Diagnostic> found = read_items(source, [&](const Item& item) {
    entries.push_back(item.plain ? text_of(*item.plain, item.names.pool)
                                 : std::string(engine::trimmed(item.node.text())));
  });
  if (entries.empty()) {
    throw authz::InputError(
        std::vector<Diagnostic>{{.message = "there is no statement or token in this",
                                 .hint = "whatever made it may have failed",
                                 .file = source.name}});
  }
  std::ranges::move(found, std::back_inserter(warnings));
  return entries;
}

bool has_one_spelling(std::string_view entry) {
  // Nearly all entries are plain lines, which are much quicker to recognise than to read.
  engine::Diagnostics none;
  policy::Parser parser(engine::FileId{}, entry, none);
  return (parser.parse_plain_line() && !parser.has_more()) || is_token(entry) ||
         plain_statement_in(entry);
}

std::string normal_form(std::string_view entry) {
  std::string form(entry);
  read_entry(entry, [&](const Item& item) {
    form = item.statement ? normal_text(*item.statement, item.names)
                          : normal_declaration(item.node, item);
  });
  return form;
}

std::optional<PlainStatement> plain_statement_in(std::string_view entry) {
  std::optional<PlainStatement> names;
  read_entry(entry, [&](const Item& item) {
    if (const std::optional<policy::PlainStatement>& plain = item.plain) {
      names = {.owner = item.text(plain->owner),
               .role = item.text(plain->role),
               .member = item.text(plain->principal),
               .member_role = plain->body_role.is_unbound()
                                  ? std::nullopt
                                  : std::optional(item.text(plain->body_role))};
    }
  });
  return names;
}

std::string entry_for(const PlainStatement& statement) {
  engine::ValuePool pool;
  return text_of(policy::PlainStatement{.owner = pool.string(statement.owner),
                                        .role = pool.string(statement.role),
                                        .principal = pool.string(statement.member),
                                        .body_role = statement.member_role
                                                         ? pool.string(*statement.member_role)
                                                         : engine::Value()},
                 pool);
}

std::optional<Head> head_in(std::string_view entry) {
  std::optional<Head> head;
  read_entry(entry, [&](const Item& item) {
    if (const std::optional<policy::Statement>& statement = item.statement) {
      const engine::Value owner = statement->owner.value;
      head = {.owner = owner.is_string() ? std::optional(item.text(owner)) : std::nullopt,
              .role = item.text(statement->role)};
    }
  });
  return head;
}

}  // namespace rtcheck::store
