#include "policy/load/extension.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/text/encoding.hpp"
#include "policy/check/credential_names.hpp"
#include "policy/check/list_parameters.hpp"
#include "policy/check/misspelt_bans.hpp"
#include "policy/check/role_uses.hpp"
#include "policy/check/slips.hpp"
#include "policy/check/types.hpp"
#include "policy/compile/compiler.hpp"
#include "policy/load/read_policy.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::policy {

Extension::Extension(const Policy& base, Naming naming, Diagnostics& diagnostics)
    : base_(base), policy_(base), naming_(naming), diagnostics_(diagnostics) {
  policy_.sources.stack();
  policy_.names.detach();
  // Credentials are validated against `now`, so the policy must have that parameter.
  Names& names = *policy_.names;
  if (names.parameter_ids.try_emplace(std::string(clock_parameter), names.parameters.next_id())
          .second) {
    names.parameters.add(
        {.name = std::string(clock_parameter), .span = {}, .sort = Sorts::integer});
  }
}

Value Extension::issuer(std::string_view thumbprint) {
  return policy_.canonical(policy_.pool.string(std::string(key_prefix).append(thumbprint)));
}

void Extension::read(File file, Value issuer) {
  const std::optional<FileId> id = add_text(std::move(file), *policy_.sources, diagnostics_);
  if (!id) {
    return;
  }
  const std::size_t first_statement = statements_.size();
  const std::size_t first_parameter = policy_.names->parameters.size();
  Value name = issuer;
  read_items(*id, [&](Statement statement) {
    for_each_leaf(statement, [&](Expression& leaf) { leaf.value = policy_.canonical(leaf.value); });
    resolve_list_tests(statement, policy_, diagnostics_);
    const Value owner = statement.owner.value;
    if (naming_ == Naming::by_issuer && name == issuer && owner.is_string() &&
        !is_key_name(policy_.pool.text(owner))) {
      name = owner;
    }
    check_owner(statement, owner == issuer ? issuer : name);
    statements_.push_back(std::move(statement));
  });
  const std::span own = std::span(statements_).subspan(first_statement);
  check_types(own, policy_, diagnostics_);
  merge_parameters(first_parameter, own);
}

// A parameter that the policy lacks is created anew for each file, so that no other credential can
// influence its type.
void Extension::read_items(FileId file, const std::function<void(Statement)>& take) {
  Names& names = *policy_.names;
  std::map<std::string, ParameterId, std::less<>> own;
  const ParameterLookup lookup = [&](std::string_view name, Span span) {
    if (const auto known = names.parameter_ids.find(name);
        known != names.parameter_ids.end() && !names.parameters[known->second].is_from_credential) {
      return known->second;
    }
    const auto [entry, is_new] = own.try_emplace(std::string(name), names.parameters.next_id());
    return is_new ? names.parameters.add(
                        {.name = entry->first, .span = span, .is_from_credential = true})
                  : entry->second;
  };
  for (Parser parser(file, policy_.sources->text(file), diagnostics_); parser.has_more();) {
    if (!parser.parse_item()) {
      continue;
    }
    if (const Node node(parser.tree()); node.kind() == NodeKind::statement) {
      take(read_checked_statement(
          node, Scope(policy_.pool, lookup, diagnostics_, max_credential_digits), diagnostics_));
    } else {
      diagnostics_.error(node.span(), "a credential cannot have a declaration",
                         "only the policy that relies on it declares keys, parameters and roles");
    }
  }
}

void Extension::check_owner(const Statement& statement, Value issuer) {
  const Value owner = statement.owner.value;
  if (!owner.is_string()) {
    diagnostics_.error(statement.owner.span, "in a credential the owner cannot be a variable",
                       "an issuer speaks only for its own roles");
  } else if (owner != issuer) {
    const std::string_view signer = policy_.pool.text(issuer);
    const std::string name = principal_text(policy_.pool.text(owner));
    diagnostics_.error(
        statement.owner.span,
        fmt::format("a credential from {} cannot speak for {}", principal_text(signer), name),
        is_key_name(signer) && !is_key_name(policy_.pool.text(owner))
            ? fmt::format("if you know that key to be theirs, add `key {} = \"{}\"` to the policy",
                          name, signer.substr(key_prefix.size()))
            : "an issuer speaks only for its own roles");
  }
}

void Extension::merge_parameters(std::size_t first_new, std::span<Statement> statements) {
  IdVector<ParameterId, Parameter>& parameters = policy_.names->parameters;
  std::vector<Parameter> fresh(parameters.begin() + static_cast<std::ptrdiff_t>(first_new),
                               parameters.end());
  while (parameters.size() > first_new) {
    parameters.remove_last();
  }
  std::vector<ParameterId> ids;
  ids.reserve(fresh.size());
  for (Parameter& parameter : fresh) {
    ids.push_back(credential_parameter(std::move(parameter)));
  }
  for (Statement& statement : statements) {
    for_each_leaf(statement, [&](Expression& leaf) {
      if (leaf.kind == Expression::Kind::parameter && index_of(leaf.parameter) >= first_new) {
        leaf.parameter = ids[index_of(leaf.parameter) - first_new];
      }
    });
  }
}

/// Finds the parameter with that name and type, or adds it.
ParameterId Extension::credential_parameter(Parameter parameter) {
  Names& names = *policy_.names;
  const ParameterId fresh = names.parameters.next_id();
  ParameterId id = names.parameter_ids.try_emplace(parameter.name, fresh).first->second;
  while (id != fresh && names.parameters[id].sort != parameter.sort) {
    ParameterId& next = names.parameters[id].next_of_name;
    id = next = next == none<ParameterId> ? fresh : next;
  }
  return id == fresh ? names.parameters.add(std::move(parameter)) : id;
}

void Extension::check_exclusions(const std::set<Value>& excluded) {
  for (auto first = statements_.begin(); first != statements_.end() && !excluded.empty();) {
    const auto end = std::find_if(first, statements_.end(), [&](const Statement& statement) {
      return statement.span.file != first->span.file;
    });
    check_credential_exclusions({first, end}, policy_, excluded, diagnostics_);
    first = end;
  }
}

std::pair<Policy, CompiledPolicy> Extension::finish(const CompiledPolicy& base) && {
  CompiledPolicy compiled;
  try {
    if (note_credential_names(statements_, policy_, diagnostics_)) {
      compiled = extend(base, policy_, statements_, policy_.statements.next_credential_statement(),
                        Growth::linear);
      if (naming_ == Naming::by_policy) {
        check_exclusions(excluded_roles(compiled));
      }
      policy_.names->uses = std::make_shared<const RoleUses>(statements_, policy_);
      warn_of_slips(statements_, policy_, diagnostics_);
      check_ban_owners(statements_, policy_, base_, diagnostics_);
    }
  } catch (const TooManyRules& excess) {
    diagnostics_.error(excess.span, "this statement compiles to far more than its length",
                       "give its head, or its long list of choices, a role of its own");
  }
  infer_item_types(policy_.statements.add_credential_statements(std::move(statements_)), policy_);
  policy_.pool.freeze();
  return {std::move(policy_), std::move(compiled)};
}

}  // namespace rtcheck::policy
