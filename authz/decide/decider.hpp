#pragma once

#include <memory>
#include <mutex>
#include <optional>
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

  /// A `written_role`, in policy syntax, takes the place of the request's owner and role.
  [[nodiscard]] Decision decide(const Request& request, const Options& options,
                                std::optional<std::string_view> written_role = std::nullopt) const;

 private:
  [[nodiscard]] std::unique_ptr<Workspace> borrow() const;

  std::unique_ptr<const LoadedPolicy> loaded_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Workspace>> idle_;
};

}  // namespace rtcheck::authz
