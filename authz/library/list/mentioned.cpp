#include "authz/library/list/mentioned.hpp"

#include <algorithm>
#include <set>

namespace rtcheck::authz {
namespace {

class Collector {
 public:
  explicit Collector(const policy::Policy& checked) : checked_(checked) {}

  void add(engine::Value value) {
    if (value.sort() == engine::Sorts::list) {
      std::ranges::for_each(checked_.pool.items(value), [&](engine::Value item) { add(item); });
    } else if (value.is_string()) {
      is_seen_.resize(std::max(is_seen_.size(), 1 + engine::index_of(value.name())));
      if (auto seen = is_seen_[engine::index_of(value.name())]; !seen) {
        seen = true;
        names.push_back(checked_.pool.text(value));
      }
    }
  }

  void add(const policy::Statement& statement) {
    for_each_leaf_but_patterns(
        statement, statement.body, [&](const policy::Expression& leaf) { add(leaf.value); },
        [](engine::Value /*unused*/) {});
  }

  void add_given(std::string_view text) {
    if (const std::optional<engine::Value> known = checked_.pool.find_string(text)) {
      add(checked_.canonical(*known));
    } else if (engine::is_valid_utf8(text) && given_.insert(text).second) {
      names.push_back(text);
    }
  }

  void add_given(const rtcheck::Value& value) {
    if (const auto* text = std::get_if<std::string>(&value)) {
      add_given(std::string_view(*text));
    } else if (const auto* untyped = std::get_if<Text>(&value)) {
      add_given(std::string_view(untyped->text));
    } else if (const auto* items = std::get_if<std::vector<ListItem>>(&value)) {
      for (const ListItem& item : *items) {
        if (const auto* name = std::get_if<std::string>(&item)) {
          add_given(std::string_view(*name));
        }
      }
    }
  }

  std::vector<std::string_view> names;

 private:
  const policy::Policy& checked_;
  std::vector<bool> is_seen_;
  std::set<std::string_view> given_;
};

}  // namespace

std::vector<std::string_view> mentioned_principals(
    const policy::Policy& checked, const std::map<std::string, rtcheck::Value>& with,
    std::string_view other_name) {
  Collector collector(checked);
  const policy::StatementList& statements = checked.statements;
  for (const policy::StatementId id : statements.ids()) {
    if (const auto plain = statements.plain(id); !plain) {
      collector.add(statements.general(id));
    } else if (statements.contains(id)) {
      collector.add(plain->owner);
      collector.add(plain->principal);
    }
  }
  for (auto id = engine::index_of(policy::first_credential_statement);
       id < engine::index_of(statements.next_credential_statement()); ++id) {
    collector.add(statements.general(engine::id_at<policy::StatementId>(id)));
  }
  for (const policy::Parameter& parameter : checked.names->parameters) {
    collector.add(parameter.fallback);
  }
  for (const auto& [key, name] : checked.keys->names) {
    collector.add(name);
  }
  for (const auto& [name, value] : with) {
    collector.add_given(value);
  }
  if (!other_name.empty()) {
    collector.add_given(other_name);
  }
  return std::move(collector.names);
}

std::vector<std::string_view> mentioned_roles(const policy::Policy& checked) {
  std::vector<std::string_view> names;
  for (const auto& [name, role] : checked.names->roles) {
    names.push_back(checked.pool.text(name));
  }
  return names;
}

}  // namespace rtcheck::authz
