#pragma once

#include <boost/unordered/unordered_flat_set.hpp>

#include "authz/load/loaded_policy.hpp"

namespace rtcheck::authz {

/// Judges, for one request at a time, which credentials hold.
class Admission : public engine::Gate {
 public:
  explicit Admission(const LoadedPolicy& loaded) : loaded_(loaded) {}

  /// The time is the request's `now`.
  void begin(engine::Values parameters, const engine::ValuePool& pool);
  bool admits(engine::Origin origin) override;
  /// Judges those that were added last, whether the search comes to them or not.
  void meet_latest();

  /// Those that have been judged and hold, in the order of their statements.
  [[nodiscard]] std::vector<const Held*> admitted() const;
  /// A warning for each that has been judged and does not hold.
  void report_lapsed(std::vector<Diagnostic>& diagnostics) const;

 private:
  enum class Standing : std::uint8_t {
    holds,
    revoked_by_policy,
    revoked_by_issuer,
    expired,
    early
  };

  [[nodiscard]] Standing standing_of(const Held& held) const;
  bool meet(const Held& held);
  [[nodiscard]] std::vector<const Held*> met(bool holding) const;

  const LoadedPolicy& loaded_;
  std::int64_t now_ = 0;
  boost::unordered_flat_set<const Held*> met_;
  bool has_lapsed_ = false;
};

}  // namespace rtcheck::authz
