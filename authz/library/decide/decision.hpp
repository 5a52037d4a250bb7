#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "authz/library/explain/chain.hpp"
#include "engine/evaluate/tabled/trace.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// Why a request is permitted. It lasts only while it is being shown.
struct Permit {
  const LoadedPolicy& loaded;
  const Proof& proof;
  const Question& question;
  /// The credentials that hold, of those that the search came to.
  std::vector<const LoadedCredential*> consulted;
  /// When they were judged, if that is not the request's `now`.
  std::optional<std::int64_t> credentials_at;
};

/// What the command and the tests can ask beyond the public interface.
struct Extras {
  /// In policy syntax. It takes the place of the request's owner and role.
  std::optional<std::string_view> written_role{};
  /// Gets the links of a permit that is explained.
  std::vector<Link>* chain = nullptr;
  /// Is shown each permit.
  const std::function<void(const Permit&)>* witness = nullptr;
  /// Is shown what the search tried for a denial that is explained, and the pool of its values.
  /// The denial then gets no text.
  const std::function<void(const engine::Trace&, const engine::ValuePool&)>* on_denial = nullptr;
  /// Without it the general search runs alone, to be compared with the usual way.
  bool tries_ground = true;
};

struct Decision {
  Answer answer{};
  /// For a permit that is explained.
  std::vector<Link> chain{};
};

}  // namespace rtcheck::authz
