#pragma once

#include "authz/service/endpoints/authzen_request.hpp"

namespace rtcheck::service {

/// Where a page of a search starts. Its token holds no state of the service, so any replica can go
/// on with it.
struct Page {
  static constexpr std::size_t max_limit = 1000;

  /// Throws an http::Error, also for a token of another search.
  static Page read(const authz::JsonValue& request, Search::Open open);
  [[nodiscard]] std::string token_after(std::string_view name) const;

  /// Of the search.
  std::string digest;
  std::size_t limit = max_limit;
  /// Empty on the first page.
  std::string after{};
};

}  // namespace rtcheck::service
