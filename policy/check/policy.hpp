#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <ranges>
#include "engine/base/shared.hpp"
#include "engine/base/value_pool.hpp"
#include "policy/syntax/source.hpp"
#include "policy/syntax/statement_list.hpp"

namespace rtcheck::policy {

/// The file name that messages show for statements added after the policy was read.
inline constexpr std::string_view added_file = "<added>";

/// The principal for a key is this prefix followed by the key's thumbprint.
inline constexpr std::string_view key_prefix = "key:";

constexpr bool is_key_name(std::string_view principal) { return principal.starts_with(key_prefix); }

/// The parameter that defaults to the clock.
inline constexpr std::string_view clock_parameter = "now";

struct Parameter {
  std::string name;
  /// Its declaration, or else its first use.
  Span span;
  /// One sort, once types are checked.
  std::optional<Sorts> sort{};
  bool is_declared = false;
  /// The declared default; unbound if there is none.
  Value fallback{};
  /// Only credentials use the parameter. They need not agree on its type, so each type has its own
  /// entry, chained by `next_of_name`.
  bool is_from_credential = false;
  ParameterId next_of_name = none<ParameterId>;
};

/// What is known of a role name, whoever owns the role.
struct RoleName {
  /// A statement defines it, or a declaration allows it to be empty.
  bool is_known = false;
  bool is_declared = false;
  /// One of its statements failed to parse, so the name and its attributes are not reported as
  /// undefined.
  bool is_damaged = false;
  /// Only credentials mention the name. What they define never counts as known or set.
  bool is_from_credential = false;
  /// Each attribute that is set, declared or tested, and whether it is set or declared.
  std::map<Value, bool> attributes{};
  /// The attributes that a declaration allows to be unset.
  std::set<Value> declared_attributes{};
  /// The owners for whom it is unread and looks like a misspelt ban: each a name, a type with its
  /// colon, or the empty text for all.
  std::set<std::string, std::less<>> misspelt_for{};
};

struct TextHash {
  using is_transparent = void;  // NOLINT(readability-identifier-naming): the standard's name
  std::size_t operator()(std::string_view text) const {
    return static_cast<std::size_t>(engine::StringTable::hash(text));
  }
};

class RoleUses;
struct ItemTypes;

/// The policy's symbol table: its parameters and role names.
struct Names {
  IdVector<ParameterId, Parameter> parameters;
  boost::unordered_flat_map<std::string, ParameterId, TextHash, std::equal_to<>> parameter_ids;
  /// The files that declare a parameter, and so may use only declared ones.
  std::set<FileId> declaring_files;
  std::map<Value, RoleName> roles;
  /// The policy has an exclusion, and an undefined name that is only a warning so far. It would
  /// become an error if an exclusion came to depend on it.
  bool risks_undefined_exclusion = false;
  std::shared_ptr<const RoleUses> uses;
  /// Null unless a typed variable ranges over a list parameter.
  std::shared_ptr<const ItemTypes> item_types;

  /// Finds the parameter with that name, or adds it with `use` as its first use.
  ParameterId parameter(std::string_view name, Span use);
};

/// Pairs of an issuer and a credential id.
using Revoked = boost::unordered_flat_set<std::pair<Value, Value>>;

/// A policy's `key` and `revoke` declarations.
struct Keys {
  /// From `key:THUMBPRINT` to the name that the key is bound to.
  boost::unordered_flat_map<Value, Value> names;
  Revoked revoked;
  /// Each issuer that `revoke` names, and where it first does.
  std::map<Value, Span> revokers;

  /// The names that have a key.
  [[nodiscard]] std::set<Value> signers() const {
    const auto bound = std::views::values(names);
    return {bound.begin(), bound.end()};
  }
};

struct Citation {
  std::string_view file;
  std::size_t line;
  std::string text;

  /// `file:line: text`
  [[nodiscard]] std::string to_string() const;
};

/// A policy's statements and declarations. `read_policy` gives one that has passed every check.
struct Policy {
  engine::Shared<Sources> sources;
  engine::Shared<Names> names;
  engine::Shared<Keys> keys;
  engine::ValuePool pool;
  StatementList statements;

  /// Frees what only diagnostics need. From then on copies are cheap, and may differ in their
  /// pools and plain statements.
  void freeze();

  /// The statement must have been read from a file or a credential.
  [[nodiscard]] FileId file_of(StatementId id) const {
    return (statements.is_plain(id) ? statements.run_of(id).span : statements.general(id).span)
        .file;
  }
  /// The statement must have been read from a file or a credential. `whole` is the policy's text
  /// with every line, as it was before `freeze`.
  [[nodiscard]] Span span_of(StatementId id, const Sources& whole) const;
  [[nodiscard]] Citation citation(StatementId id) const;
  [[nodiscard]] std::string cite(StatementId id) const { return citation(id).to_string(); }

  /// The parameter `now`, or `none` if the policy does not have it.
  [[nodiscard]] ParameterId clock() const {
    const auto found = names->parameter_ids.find(clock_parameter);
    return found == names->parameter_ids.end() ? none<ParameterId> : found->second;
  }

  /// Whether `now` has a declared default, which replaces the clock.
  [[nodiscard]] bool fixes_clock() const {
    return clock() != none<ParameterId> && !names->parameters[clock()].fallback.is_unbound();
  }

  /// Maps a key to the name that the policy binds it to, and any other value to itself.
  [[nodiscard]] Value canonical(Value value) const {
    if (keys->names.empty()) {
      return value;
    }
    const auto bound = keys->names.find(value);
    return bound == keys->names.end() ? value : bound->second;
  }
};

/// `int`, `string`, `bool` or `list`.
constexpr std::string_view type_name(Sorts sort) {
  switch (sort) {
    case Sorts::integer: return "int";
    case Sorts::string: return "string";
    case Sorts::boolean: return "bool";
    case Sorts::list: return "list";
    default: return "single value";
  }
}

}  // namespace rtcheck::policy
