#pragma once

#include "authz/service/endpoints/call.hpp"
#include "authz/service/endpoints/decision_log.hpp"
#include "authz/service/endpoints/metrics.hpp"
#include "authz/service/http/server.hpp"

namespace rtcheck::service {

/// Gives each request to its endpoint, if the caller has the right.
struct Router {
  /// An http::Handler.
  std::optional<http::Pool> handle(const http::Request& request, http::Pool pool,
                                   http::Response& response) const;

  LivePolicy& live;
  const Callers& callers;
  const Bounds& bounds;
  const http::Server& server;
  Metrics& metrics;
  /// May be null.
  DecisionLog* log;
  /// The URL by which callers reach the service.
  std::string url;
};

}  // namespace rtcheck::service
