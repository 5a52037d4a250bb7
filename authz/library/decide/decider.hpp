#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <mutex>
#include "authz/library/credentials/token.hpp"
#include "authz/library/decide/decision.hpp"
#include "authz/library/load/loaded_policy.hpp"
#include "policy/analysis/role_index.hpp"

namespace rtcheck::authz {

class Workspace;

inline constexpr std::size_t max_presented = 32;
inline constexpr std::size_t max_presented_bytes = std::size_t{1} << 17U;

/// Decides requests on one policy for any number of threads, lending each a workspace.
class Decider {
 public:
  /// Related policies may share a verifier. A null verifier means that the policy's latest
  /// credential layer was presented with the request, which may then bring no other tokens.
  explicit Decider(std::shared_ptr<const LoadedPolicy> loaded,
                   std::shared_ptr<TokenVerifier> verifier = std::make_shared<TokenVerifier>());
  Decider(const Decider&) = delete;
  Decider(Decider&&) = delete;
  Decider& operator=(const Decider&) = delete;
  Decider& operator=(Decider&&) = delete;
  ~Decider();

  [[nodiscard]] const LoadedPolicy& loaded() const { return *loaded_; }
  /// Built on first use.
  [[nodiscard]] const policy::RoleIndex& index() const;

  [[nodiscard]] Answer answer(const Request& request, const Options& options,
                              const Extras& extras = {}) const;
  /// A `written_role`, in policy syntax, takes the place of the request's owner and role.
  [[nodiscard]] Decision decide(const Request& request, const Options& options,
                                std::optional<std::string_view> written_role = std::nullopt) const;

  /// A decider with these tokens added, so that its requests need not carry them. Null if there is
  /// any error.
  [[nodiscard]] std::shared_ptr<const Decider> presenting(
      std::span<const std::string> tokens, std::vector<Diagnostic>& diagnostics) const;

  /// Prefetches the data for requests that are about to be decided, so that their cache misses
  /// overlap.
  void expect(std::span<const Request> requests) const;

 private:
  /// Each slot has its own cache line, and a thread uses the slots of its processor, so that
  /// threads do not write to shared memory.
  struct alignas(64) WorkspaceSlot {
    std::atomic<bool> is_taken = false;
    std::unique_ptr<Workspace> workspace;
  };

  /// The policy with the tokens that some request presented.
  struct Presented;

  [[nodiscard]] WorkspaceSlot* take_slot() const;
  void decide_here(const Request& request, const Options& options, const Extras& extras,
                   Answer& answer) const;
  void decide_with_tokens(const Request& request, const Options& options, const Extras& extras,
                          Answer& answer) const;
  [[nodiscard]] std::shared_ptr<const Presented> present(std::span<const std::string> tokens) const;

  std::shared_ptr<const LoadedPolicy> loaded_;
  std::shared_ptr<TokenVerifier> verifier_;
  mutable LruCache<Presented> presented_{256, std::size_t{64} << 20U};
  mutable std::vector<WorkspaceSlot> slots_;
  mutable std::mutex index_mutex_;
  mutable std::optional<policy::RoleIndex> index_;
};

}  // namespace rtcheck::authz
