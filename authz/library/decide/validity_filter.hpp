#pragma once

#include <boost/unordered/unordered_flat_set.hpp>

#include "authz/library/load/loaded_policy.hpp"

namespace rtcheck::authz {

/// Decides, for one request at a time, which credentials are valid: within their validity period
/// and not revoked. Each is checked when the search reaches it.
class ValidityFilter : public engine::ClauseFilter {
 public:
  explicit ValidityFilter(const LoadedPolicy& loaded) : loaded_(loaded) {}

  /// Starts a request at this time, in Unix seconds.
  void begin(std::int64_t now);
  bool admits(engine::Origin origin) override;
  [[nodiscard]] bool has_admitted(engine::Origin origin) const override;
  [[nodiscard]] std::size_t checked_count() const override { return evaluated_.size(); }
  /// Checks every credential of the latest layer, whether or not the search reaches it.
  void check_latest();

  /// The credentials checked so far that are valid, in the order of their statements.
  [[nodiscard]] std::vector<const LoadedCredential*> admitted() const;
  /// Warns of each checked credential that is invalid, or whose id is revoked by a list signed with
  /// another key.
  void report(std::vector<Diagnostic>& diagnostics) const;

 private:
  enum class Status : std::uint8_t { holds, revoked_by_policy, revoked_by_issuer, expired, early };

  [[nodiscard]] Status status_of(const LoadedCredential& credential) const;
  [[nodiscard]] std::string reason_for(const LoadedCredential& invalid) const;
  [[nodiscard]] const std::string* nameless_list_with(const LoadedCredential& credential) const;
  bool check(const LoadedCredential& credential);
  [[nodiscard]] std::vector<const LoadedCredential*> evaluated(bool holding) const;

  const LoadedPolicy& loaded_;
  std::int64_t now_ = 0;
  boost::unordered_flat_set<const LoadedCredential*> evaluated_;
  bool has_remarks_ = false;
};

}  // namespace rtcheck::authz
