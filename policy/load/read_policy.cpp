#include "policy/load/read_policy.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/text/encoding.hpp"
#include "policy/check/address_ranges.hpp"
#include "policy/check/bindings.hpp"
#include "policy/check/declarations.hpp"
#include "policy/check/list_parameters.hpp"
#include "policy/check/misspelt_bans.hpp"
#include "policy/check/principal_types.hpp"
#include "policy/check/role_names.hpp"
#include "policy/check/role_uses.hpp"
#include "policy/check/slips.hpp"
#include "policy/check/types.hpp"
#include "policy/check/withheld_bans.hpp"
#include "policy/syntax/parser.hpp"
#include "policy/syntax/read_formula.hpp"
#include "policy/syntax/read_statement.hpp"

namespace rtcheck::policy {
namespace {

/// A statement that failed to parse may be the one that defines its role, so uses of that role are
/// not reported as undefined.
void excuse_role(const ParseTree& tree, const Scope& scope, Policy& policy) {
  if (tree.entries.size() < 2 || tree.entries[0].kind != NodeKind::statement) {
    return;
  }
  const std::size_t name = 2 + tree.entries[1].descendants;
  if (name < tree.entries.size() && tree.entries[name].end != 0) {
    policy.names->roles[scope.name(Node(tree, name))].is_damaged = true;
  }
}

/// Batches plain lines, because names are interned faster many at a time.
class PlainLines {
 public:
  explicit PlainLines(Policy& policy) : policy_(policy) {}

  void add(const PlainLine& line) {
    constexpr std::size_t max_held = 64;
    lines_.push_back(line);
    texts_.insert(texts_.end(), {line.role, line.owner, line.principal});
    if (!line.body_role.empty()) {
      texts_.push_back(line.body_role);
    }
    if (lines_.size() == max_held) {
      flush();
    }
  }

  void flush() {
    values_.resize(texts_.size());
    policy_.pool.strings(texts_, values_);
    for (auto next = values_.begin(); const PlainLine& line : lines_) {
      const bool names_role = !line.body_role.empty();
      policy_.statements.add({.owner = next[1],
                              .role = next[0],
                              .principal = next[2],
                              .body_role = names_role ? next[3] : Value::unbound(),
                              .quoting = line.quoting},
                             line);
      next += names_role ? 4 : 3;
    }
    lines_.clear();
    texts_.clear();
  }

 private:
  Policy& policy_;
  std::vector<PlainLine> lines_;
  std::vector<std::string_view> texts_;
  std::vector<Value> values_;
};

void read_file(FileId file, Policy& policy, Diagnostics& diagnostics) {
  const ParameterLookup lookup = [&](std::string_view name, Span span) {
    return policy.names->parameter(name, span);
  };
  Parser parser(file, policy.sources->text(file), diagnostics);
  PlainLines lines(policy);
  while (parser.has_more()) {
    if (const std::optional<PlainLine> line = parser.parse_plain_line()) {
      lines.add(*line);
      continue;
    }
    lines.flush();
    const Scope scope(policy.pool, lookup, diagnostics);
    if (!parser.parse_item()) {
      excuse_role(parser.tree(), scope, policy);
    } else if (const Node node(parser.tree()); node.kind() != NodeKind::statement) {
      declare(node, scope, policy);
    } else {
      policy.statements.add(read_checked_statement(node, scope, diagnostics));
    }
  }
  lines.flush();
}

void replace_keys_by_names(Policy& policy) {
  const auto canonical = [&](Value value) { return policy.canonical(value); };
  policy.statements.replace_literals(canonical);
  for (const auto& [issuer, id] : std::exchange(policy.keys->revoked, {})) {
    policy.keys->revoked.emplace(canonical(issuer), id);
  }
  for (Parameter& parameter : policy.names->parameters) {
    if (parameter.fallback.sort() == Sorts::list) {
      const auto items = policy.pool.items(parameter.fallback) | std::views::transform(canonical);
      parameter.fallback = policy.pool.list(std::vector(items.begin(), items.end()));
    }
    parameter.fallback = canonical(parameter.fallback);
  }
}

}  // namespace

Statement read_checked_statement(Node node, const Scope& scope, Diagnostics& diagnostics) {
  Statement statement = read_statement(node, scope);
  check_bindings(statement, scope.pool(), diagnostics);
  check_principal_types(statement, scope.pool(), diagnostics);
  return statement;
}

Policy read_policy(std::vector<File> files, Diagnostics& diagnostics) {
  Policy policy;
  bool is_whole = true;
  for (File& file : files) {
    if (const auto id = add_text(std::move(file), *policy.sources, diagnostics)) {
      read_file(*id, policy, diagnostics);
    } else {
      is_whole = false;
    }
  }
  if (!policy.keys->names.empty()) {
    replace_keys_by_names(policy);
  }
  if (is_whole) {
    for (Statement& statement : policy.statements.general()) {
      resolve_list_tests(statement, policy, diagnostics);
    }
    check_types(policy.statements.general(), policy, diagnostics);
    check_role_names(policy, diagnostics);
    check_revocations(policy, diagnostics);
    warn_of_withheld_bans(policy, diagnostics);
  }
  if (diagnostics.error_count() == 0) {
    infer_item_types(policy.statements.general(), policy);
    policy.names->uses = std::make_shared<const RoleUses>(policy);
    warn_of_slips(policy.statements.general(), policy, diagnostics);
    check_banned_ranges(policy, diagnostics);
    check_ban_names(policy, diagnostics);
  }
  return policy;
}

std::optional<Formula> read_requested(Requested what, const Sources& sources, FileId file,
                                      const Policy& policy, engine::ValuePool& pool,
                                      Diagnostics& diagnostics) {
  Parser parser(file, sources.text(file), diagnostics);
  if (!check_characters(sources, file, diagnostics) ||
      !(what == Requested::role ? parser.parse_requested_role() : parser.parse_requested_body())) {
    return std::nullopt;
  }
  const ParameterLookup lookup = [&](std::string_view name, Span span) {
    const auto known = policy.names->parameter_ids.find(name);
    if (known == policy.names->parameter_ids.end()) {
      diagnostics.error(span, fmt::format("the policy has no parameter `{}`", name),
                        "write the value itself, with text in double quotes");
      return none<ParameterId>;
    }
    return known->second;
  };
  Scope scope(pool, lookup, diagnostics);
  Formula role = read_body(Node(parser.tree()), scope);
  for_each_leaf(role, [&](Expression& leaf) {
    leaf.value = policy.canonical(leaf.value);
    if (leaf.kind == Expression::Kind::variable) {
      diagnostics.error(leaf.span, "a request cannot have a variable",
                        "to accept any value, leave the attribute out");
    }
  });
  if (diagnostics.error_count() == 0) {
    for_each_formula(role, [&](const Formula& part) { check_types(part, policy, diagnostics); });
  }
  return diagnostics.error_count() == 0 ? std::optional(std::move(role)) : std::nullopt;
}

}  // namespace rtcheck::policy
