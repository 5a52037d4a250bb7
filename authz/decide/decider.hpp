#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "authz/decide/decision.hpp"
#include "authz/load/loaded_policy.hpp"

namespace rtcheck::authz {

class Workspace;

/// Decides requests on one policy for any number of threads, lending each a workspace.
class Decider {
 public:
  explicit Decider(std::unique_ptr<const LoadedPolicy> loaded);
  Decider(const Decider&) = delete;
  Decider(Decider&&) = delete;
  Decider& operator=(const Decider&) = delete;
  Decider& operator=(Decider&&) = delete;
  ~Decider();

  [[nodiscard]] const LoadedPolicy& loaded() const { return *loaded_; }

  [[nodiscard]] Answer answer(const Request& request, const Options& options,
                              const Extras& extras = {}) const;
  /// A `written_role`, in policy syntax, takes the place of the request's owner and role.
  [[nodiscard]] Decision decide(const Request& request, const Options& options,
                                std::optional<std::string_view> written_role = std::nullopt) const;

  /// Starts the first reads of requests that are about to be decided, so that their waits overlap.
  void expect(std::span<const Request> requests) const;

 private:
  /// Each has a cache line to itself, and a thread uses those of its processor. So threads write to
  /// no memory that they share.
  struct alignas(64) Shelf {
    std::atomic<bool> is_taken = false;
    std::unique_ptr<Workspace> workspace;
  };

  [[nodiscard]] Shelf* take_shelf() const;

  std::unique_ptr<const LoadedPolicy> loaded_;
  mutable std::vector<Shelf> shelves_;
};

}  // namespace rtcheck::authz
