#include "authz/library/credentials/loaded_credentials.hpp"

#include <algorithm>
#include <ranges>

namespace rtcheck::authz {

const LoadedCredential* LoadedCredentials::source_of(policy::StatementId statement) const {
  for (const auto& layer : layers | std::views::reverse) {
    const std::vector<LoadedCredential>& all = layer->credentials;
    if (const auto after = std::ranges::upper_bound(all, statement, {}, &LoadedCredential::first);
        after != all.begin()) {
      return &*std::prev(after);
    }
  }
  return nullptr;
}

}  // namespace rtcheck::authz
