#pragma once

#include <set>

#include "authz/audit/queries/audited_policy.hpp"

namespace rtcheck::audit {

struct Principal {
  std::string name;
  /// The name represents all unnamed principals that match the same patterns.
  bool is_representative = false;
};

/// Finds a finite set of principals that covers every case that some cones can distinguish: their
/// names, and one representative of each class of unnamed principals.
class Representatives {
 public:
  void add(const policy::Cone& cone, const AuditedPolicy& audited);
  void add(std::string_view name) { names_.emplace_back(name); }
  void add_pattern(std::string_view pattern) { patterns_.emplace(pattern); }

  /// The representatives come first, and then the names in byte order.
  [[nodiscard]] std::vector<Principal> take(engine::Budget& budget) &&;

 private:
  std::vector<std::string> names_;
  std::set<std::string> patterns_;
  /// Keys that are bound to names, and so cannot serve as representatives.
  std::set<std::string, std::less<>> keys_;
};

/// The names as principals, in byte order.
std::vector<Principal> named(engine::Values names, const AuditedPolicy& audited);

/// Names and representatives that cover every owner whose role of this name may have members.
std::vector<Principal> possible_owners(Value name, AuditedPolicy& audited);

/// Names and representatives that cover every possible member of the role.
std::vector<Principal> possible_members(Role role, const AuditedPolicy& audited);

}  // namespace rtcheck::audit
