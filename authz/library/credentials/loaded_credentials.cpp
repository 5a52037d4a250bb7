#include "authz/library/credentials/loaded_credentials.hpp"

#include <algorithm>
#include <ranges>

namespace rtcheck::authz {

const Held* Holdings::source_of(policy::StatementId statement) const {
  for (const auto& wallet : wallets | std::views::reverse) {
    const std::vector<Held>& all = wallet->credentials;
    if (const auto after = std::ranges::upper_bound(all, statement, {}, &Held::first);
        after != all.begin()) {
      return &*std::prev(after);
    }
  }
  return nullptr;
}

}  // namespace rtcheck::authz
