#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/value/value_pool.hpp"
#include "policy/source.hpp"
#include "policy/syntax/statement_list.hpp"

namespace rtcheck::policy {

/// The parameter that defaults to the clock.
inline constexpr std::string_view clock_parameter = "now";

struct Parameter {
  std::string name;
  /// Its declaration, or else its first use.
  Span span;
  /// One sort, once types are checked.
  std::optional<Sorts> sort{};
  bool is_declared = false;
  /// Unbound if it has none.
  Value fallback{};
};

/// What is known of a role name, whoever owns the role.
struct RoleName {
  /// A statement defines it, or a declaration allows it to be empty.
  bool is_known = false;
  /// A statement of it could not be read, so nothing can be said to be missing.
  bool is_damaged = false;
  /// Each attribute that is set, declared or tested, and whether it is set or declared.
  std::map<Value, bool> attributes{};
};

/// A policy's statements and declarations. `read_policy` gives one that has passed every check.
struct Policy {
  Sources sources;
  engine::ValuePool pool;
  StatementList statements;
  IdVector<ParameterId, Parameter> parameters;
  std::map<std::string, ParameterId, std::less<>> parameter_ids;
  /// The files that declare a parameter, and so may use only declared ones.
  std::set<FileId> declaring_files;
  std::map<Value, RoleName> roles;
  /// From `key:THUMBPRINT` to the name that the key is bound to.
  std::map<Value, Value> key_names;

  /// `file:line: text`
  [[nodiscard]] std::string cite(StatementId id) const {
    return sources.place(statements.span(id)) + ": " + sources.quote(statements.span(id));
  }

  /// A bound key stands for its name wherever it appears.
  [[nodiscard]] Value canonical(Value value) const {
    const auto bound = key_names.find(value);
    return bound == key_names.end() ? value : bound->second;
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
