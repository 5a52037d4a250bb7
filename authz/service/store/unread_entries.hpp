#pragma once

#include <map>
#include <set>

#include "authz/service/store/base_policy.hpp"

namespace rtcheck::store {

/// The stored statements whose role nothing reads, where that is likely to be a slip. Renaming a
/// ban in the files leaves its entries so, and lifts it.
///
/// Requests may ask for a role that no statement reads. So a role counts only if earlier files read
/// it, if the files do not know its name and the policy has an exclusion, or if its name is a ban
/// that is read only for owners of other types.
class UnreadEntries {
 public:
  /// Looks at all stored statements of a policy. `earlier` is the policy before its files changed,
  /// and may be null.
  void find(const Policy& policy, const BasePolicy& base, const Policy* earlier);
  /// For a change that leaves the rules as they are. The policy is the changed one.
  void note_addition(std::string_view entry, const Policy& policy);
  void note_removal(std::string_view entry);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] bool contains(std::string_view entry) const { return entries_.contains(entry); }
  /// One for each role name, with some of its entries.
  [[nodiscard]] std::vector<Diagnostic> warnings() const;

 private:
  struct Unread {
    std::string role;
    /// For a credential: the first of its statements that is unread.
    std::string statement{};
  };

  std::map<std::string, Unread, std::less<>> entries_;
  std::set<std::string> names_;
  /// Those of the names that earlier files read.
  std::set<std::string> lost_names_;
};

}  // namespace rtcheck::store
