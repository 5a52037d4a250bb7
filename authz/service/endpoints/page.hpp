#pragma once

#include "authz/service/endpoints/authzen_request.hpp"

namespace rtcheck::service {

/// Where a page of search results starts. The page token refers to no server state, so any replica
/// can continue the search.
struct Page {
  static constexpr std::size_t max_limit = 1000;

  /// Throws an http::Error, also for a token of another search.
  static Page read(const authz::JsonValue& request, Search::Open open);
  [[nodiscard]] std::string token_after(std::string_view name) const;

  /// Identifies the search.
  std::string digest;
  std::size_t limit = max_limit;
  /// Empty on the first page.
  std::string after{};
};

}  // namespace rtcheck::service
