#include "policy/check/declarations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "policy/syntax/parser.hpp"
#include "policy/syntax/read_expression.hpp"
#include "policy/syntax/source.hpp"

namespace rtcheck::policy {
namespace {

std::optional<Sorts> read_type(Node node, const Scope& scope) {
  NearName near(node.text());
  for (const Sorts sort : {Sorts::integer, Sorts::string, Sorts::boolean, Sorts::list}) {
    if (type_name(sort) == node.text()) {
      return sort;
    }
    near.consider(type_name(sort));
  }
  scope.error(node.span(), fmt::format("`{}` is not a type", node.text()),
              near.hint_or("the types are `int`, `string`, `bool` and `list`"));
  return std::nullopt;
}

bool is_same_default(Value left, Value right, const engine::ValuePool& pool) {
  const auto items = [&](Value list) {
    return std::multiset<Value>(pool.items(list).begin(), pool.items(list).end());
  };
  return left == right ||
         (left.sort() == Sorts::list && right.sort() == Sorts::list && items(left) == items(right));
}

void declare_parameter(const std::vector<Node>& pieces, Scope& scope, Policy& policy) {
  const std::optional<Sorts> sort = read_type(pieces[1], scope);
  if (pieces.size() > 2 && pieces[0].text() == clock_parameter) {
    scope.warn(pieces[2].span(), "with this default, conditions do not read the clock",
               "remove it, and give `now` with the requests that are about another time");
  }
  const Value fallback = pieces.size() > 2 ? read_constant(pieces[2], scope) : Value::unbound();
  Parameter& parameter = policy.names->parameters[scope.parameter(pieces[0])];
  if (sort && pieces.size() > 2 && fallback.sort() != *sort) {
    scope.error(pieces[2].span(),
                fmt::format("the default of `{}` must be a constant of type {}", parameter.name,
                            type_name(*sort)),
                R"(write it like `5`, `"active"`, `true` or `["a", "b"]`)");
  } else if (sort && parameter.name == clock_parameter && *sort != Sorts::integer) {
    scope.error(pieces[1].span(), "`now` is always an int",
                "it counts Unix seconds, and needs no declaration");
  } else if (sort && parameter.is_declared &&
             (parameter.sort != sort ||
              !is_same_default(parameter.fallback, fallback, policy.pool))) {
    scope.error(pieces[0].span(),
                fmt::format("this declaration of `{}` disagrees with the one at {}", parameter.name,
                            policy.sources->place(parameter.span)),
                "a parameter has one type and one default in the whole policy");
  } else {
    parameter.span = pieces[0].span();
    parameter.sort = sort;
    parameter.fallback = fallback;
  }
  parameter.is_declared = true;
  policy.names->declaring_files.insert(pieces[0].span().file);
}

void declare_role(const std::vector<Node>& pieces, const Scope& scope, Policy& policy) {
  RoleName& role = policy.names->roles[scope.name(pieces[0])];
  role.is_known = true;
  role.is_declared = true;
  for (const Node attribute : std::span(pieces).subspan(1)) {
    role.attributes[scope.name(attribute)] = true;
    role.declared_attributes.insert(scope.name(attribute));
  }
}

constexpr std::string_view thumbprint_hint =
    "a thumbprint has 43 characters, as `rtcheck inspect` shows it";

/// A SHA-256 digest in base64url.
bool is_thumbprint(std::string_view text) {
  return text.size() == 43 && std::ranges::all_of(text, [](unsigned char c) {
           return c < 0x80 && (std::isalnum(c) != 0 || c == '-' || c == '_');
         });
}

void declare_key(const std::vector<Node>& pieces, const Scope& scope, Policy& policy) {
  constexpr std::string_view prefix = key_prefix;
  const Value name = scope.name(pieces[0]);
  const std::string_view thumbprint = policy.pool.text(scope.name(pieces[1]));
  if (policy.pool.text(name).starts_with(prefix)) {
    scope.error(pieces[0].span(), "a key cannot be the name of a key",
                "bind it to a name, as in `key Registrar = \"THUMBPRINT\"`");
  } else if (thumbprint.empty() || thumbprint.starts_with(prefix)) {
    scope.error(pieces[1].span(), "this is not a thumbprint",
                "give the thumbprint alone, without `key:`");
  } else if (const Value bound =
                 policy.keys->names
                     .try_emplace(policy.pool.string(fmt::format("{}{}", prefix, thumbprint)), name)
                     .first->second;
             bound != name) {
    scope.error(
        pieces[1].span(),
        fmt::format("this key is already bound to {}", principal_text(policy.pool.text(bound))),
        "a name may have several keys, but a key has only one name");
  } else if (!is_thumbprint(policy.pool.text(scope.name(pieces[1])))) {
    scope.warn(pieces[1].span(), "no key has this thumbprint", std::string(thumbprint_hint));
  }
}

}  // namespace

void declare(Node node, Scope scope, Policy& policy) {
  if (node.kind() == NodeKind::parameter_declaration) {
    declare_parameter(node.children(), scope, policy);
  } else if (node.kind() == NodeKind::key_declaration) {
    declare_key(node.children(), scope, policy);
  } else if (node.kind() == NodeKind::revocation) {
    const std::vector<Node> pieces = node.children();
    policy.keys->revokers.try_emplace(scope.name(pieces[0]), pieces[0].span());
    for (const Node id : std::span(pieces).subspan(1)) {
      policy.keys->revoked.emplace(scope.name(pieces[0]), scope.name(id));
    }
  } else {
    for (const Node signature : node.children()) {
      declare_role(signature.children(), scope, policy);
    }
  }
}

void check_revocations(const Policy& policy, Diagnostics& diagnostics) {
  const std::set<Value> named = policy.keys->signers();
  for (const auto& [issuer, span] : policy.keys->revokers) {
    const std::string_view text = policy.pool.text(issuer);
    if (!named.contains(policy.canonical(issuer)) &&
        !(is_key_name(text) && is_thumbprint(text.substr(key_prefix.size())))) {
      diagnostics.error(span,
                        fmt::format("{} has no key, so this revokes nothing", principal_text(text)),
                        is_key_name(text) ? std::string(thumbprint_hint)
                                          : "give a name that `key` binds, or \"key:THUMBPRINT\"");
    }
  }
}

}  // namespace rtcheck::policy
