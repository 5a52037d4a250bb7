#pragma once

#include <set>

#include "authz/audit/queries/audited_policy.hpp"

namespace rtcheck::audit {

struct Principal {
  std::string name;
  /// It stands for all who are not mentioned and match the same patterns.
  bool is_representative = false;
};

/// Finds a few principals who speak for all, as far as some cones can tell.
class Representatives {
 public:
  void add(const policy::Cone& cone, const AuditedPolicy& audited);
  void add(std::string_view name) { names_.emplace_back(name); }
  void add_pattern(std::string_view pattern) { patterns_.emplace(pattern); }

  /// The strangers come first, and then the names in the order of their bytes.
  [[nodiscard]] std::vector<Principal> take(engine::Budget& budget) &&;

 private:
  std::vector<std::string> names_;
  std::set<std::string> patterns_;
  /// These stand for other names.
  std::set<std::string, std::less<>> keys_;
};

/// In the order of their bytes.
std::vector<Principal> named(engine::Values names, const AuditedPolicy& audited);

/// Those who speak for all the owners that a role name may have members for.
std::vector<Principal> possible_owners(Value name, AuditedPolicy& audited);

/// Those who speak for all the members that a role may have.
std::vector<Principal> possible_members(Role role, const AuditedPolicy& audited);

}  // namespace rtcheck::audit
