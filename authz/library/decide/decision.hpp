#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "authz/library/explain/chain.hpp"
#include "engine/evaluate/tabled/trace.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// A permit with its proof. The references are valid only during the `Extras::witness` call.
struct Permit {
  const LoadedPolicy& loaded;
  const Proof& proof;
  const Question& question;
  /// The valid credentials among those that the search reached.
  std::vector<const LoadedCredential*> consulted;
  /// The time at which credentials were validated, if that is not the request's `now`.
  std::optional<std::int64_t> credentials_at;
};

/// What the command and the tests can ask beyond the public interface.
struct Extras {
  /// In policy syntax. It takes the place of the request's owner and role.
  std::optional<std::string_view> written_role{};
  /// Receives the chain of a permit that is explained.
  std::vector<Link>* chain = nullptr;
  /// Called with each permit.
  const std::function<void(const Permit&)>* witness = nullptr;
  /// Called for a denial that is explained, with the search's trace and the pool of its values. The
  /// denial then gets no explanation text.
  const std::function<void(const engine::Trace&, const engine::ValuePool&)>* on_denial = nullptr;
  /// If false, ground evaluation is skipped, so that the general search can be compared with it.
  bool tries_ground = true;
};

struct Decision {
  Answer answer{};
  /// For a permit that is explained.
  std::vector<Link> chain{};
};

}  // namespace rtcheck::authz
