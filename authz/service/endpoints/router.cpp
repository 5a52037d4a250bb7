#include "authz/service/endpoints/router.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <charconv>

#include "authz/service/endpoints/authzen_request.hpp"
#include "authz/service/endpoints/endpoints.hpp"
#include "authz/service/endpoints/log.hpp"
#include "authz/service/endpoints/store_endpoints.hpp"

namespace rtcheck::service {
namespace {

using http::Pool;
using http::Status;
using Next = std::optional<Pool>;

constexpr std::size_t max_quick_bytes = 4096;
constexpr std::chrono::milliseconds longest_wait_for_revision{1000};

struct Exchange {
  const Router& router;
  const http::Request& request;
  Pool pool;
  Rights rights;
  http::Response& response;
};

store::Revision least_revision(const http::Request& request) {
  const std::string_view digits = request[http::Header::min_revision];
  std::uint64_t number = 0;
  if (const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
      !digits.empty() && (error != std::errc{} || end != digits.end())) {
    refuse("X-Min-Revision must be a revision, as a write returns it");
  }
  return store::Revision{number};
}

/// Throws if the snapshot is stale, or its policy is not valid.
std::shared_ptr<const Snapshot> usable_snapshot(const LivePolicy& live) {
  if (!live.is_fresh()) {
    throw http::Error(Status::unavailable, "this replica is cut off from the store");
  }
  auto snapshot = live.snapshot();
  if (!snapshot->policy) {
    throw http::Error(Status::unavailable,
                      "the store's entries do not fit this replica's policy files");
  }
  return snapshot;
}

template <bool (*Endpoint)(Call&, http::Response&)>
Next ask(const Exchange& exchange) {
  const auto& [router, request, pool, rights, response] = exchange;
  const store::Revision least = least_revision(request);
  if (least != store::Revision{} && !router.live.has_store()) {
    refuse("X-Min-Revision is given, but this service has no store");
  }
  if (pool != Pool::quick) {
    std::ignore = router.live.await(least, request.arrival + longest_wait_for_revision);
  }
  const auto snapshot = usable_snapshot(router.live);
  if (pool == Pool::quick &&
      (snapshot->revision < least || request.body.size() > max_quick_bytes)) {
    return Pool::slow;
  }
  if (snapshot->revision < least) {
    throw http::Error(Status::unavailable, "this replica has not reached that revision");
  }
  Call call(request, pool,
            {.snapshot = *snapshot,
             .bounds = router.bounds,
             .rights = rights,
             .is_logged = router.log != nullptr});
  const auto record = [&call, &exchange] {
    for (std::size_t verdict = 0; const std::uint32_t count : call.verdicts()) {
      exchange.router.metrics.count_decisions(static_cast<Verdict>(verdict++), count);
    }
    if (exchange.router.log != nullptr) {
      exchange.router.log->add(call.log_lines());
    }
  };
  try {
    if (!Endpoint(call, response)) {
      return Pool::slow;
    }
  } catch (const http::Error&) {
    record();
    throw;
  }
  record();
  response.headers.append("X-Revision: ")
      .append(fmt::format_int(static_cast<std::uint64_t>(snapshot->revision)).c_str())
      .append("\r\n");
  return std::nullopt;
}

template <Search::Open Open>
bool search_for(Call& call, http::Response& response) {
  return search(Open, call, response);
}

Next change(const Exchange& exchange) {
  if (exchange.pool != Pool::write) {
    return Pool::write;
  }
  change_store(exchange.router.live, exchange.request, exchange.response);
  return std::nullopt;
}

Next export_all(const Exchange& exchange) {
  if (exchange.pool != Pool::write) {
    return Pool::write;
  }
  export_store(exchange.router.live, exchange.response);
  return std::nullopt;
}

Next report_health(const Exchange& exchange) {
  exchange.response.body = R"({"status":"ok"})";
  return std::nullopt;
}

Next report_readiness(const Exchange& exchange) {
  std::ignore = usable_snapshot(exchange.router.live);
  return report_health(exchange);
}

Next report_metrics(const Exchange& exchange) {
  const Router& router = exchange.router;
  const auto snapshot = router.live.snapshot();
  exchange.response.content_type = "text/plain; version=0.0.4; charset=utf-8";
  exchange.response.body =
      router.metrics.text() +
      metric_text("ready", "gauge", "Whether it decides.",
                  router.live.is_fresh() && snapshot->policy ? 1 : 0) +
      metric_text("revision", "gauge", "The store's revision in force.",
                  static_cast<std::uint64_t>(snapshot->revision)) +
      metric_text("policy_info", "gauge", "The policy files in force.", 1,
                  fmt::format(R"({{sha256="{}"}})", snapshot->sha256)) +
      metric_text("unread_entries", "gauge",
                  "Stored entries in roles that the policy does not read, as after a rename.",
                  snapshot->unread_entries) +
      metric_text("connections", "gauge", "Open connections.", router.server.connection_count()) +
      metric_text("lost_log_lines_total", "counter", "Lines that the decision log lacks.",
                  router.log != nullptr ? router.log->lost_lines() : 0);
  return std::nullopt;
}

Next describe(const Exchange& exchange);

enum class Need : std::uint8_t { nothing, any_token, ask, read, write };

struct Route {
  std::string_view method;
  std::string_view path;
  Need need;
  Next (*answer)(const Exchange&);
  /// The endpoint's key in the AuthZEN metadata document.
  std::string_view listed_as{};
};

constexpr std::string_view metadata_path = "/.well-known/authzen-configuration";

constexpr std::array<Route, 12> routes{{
    {"POST", "/access/v1/evaluation", Need::ask, ask<evaluate_one>, "access_evaluation_endpoint"},
    {"POST", "/access/v1/evaluations", Need::ask, ask<evaluate_many>,
     "access_evaluations_endpoint"},
    {"POST", "/access/v1/search/subject", Need::ask, ask<search_for<Search::Open::member>>,
     "search_subject_endpoint"},
    {"POST", "/access/v1/search/resource", Need::ask, ask<search_for<Search::Open::owner>>,
     "search_resource_endpoint"},
    {"POST", "/access/v1/search/action", Need::ask, ask<search_for<Search::Open::role>>,
     "search_action_endpoint"},
    {"GET", "/nginx/v1/auth", Need::ask, ask<evaluate_headers>},
    {"POST", "/store/v1/changes", Need::write, change},
    {"GET", "/store/v1/export", Need::read, export_all},
    {"GET", metadata_path, Need::nothing, describe},
    {"GET", "/healthz", Need::nothing, report_health},
    {"GET", "/readyz", Need::nothing, report_readiness},
    {"GET", "/metrics", Need::any_token, report_metrics},
}};

Next describe(const Exchange& exchange) {
  authz::JsonWriter writer;
  writer.object([&] {
    writer.field("policy_decision_point", exchange.router.url);
    for (const Route& route : routes) {
      if (!route.listed_as.empty()) {
        writer.field(route.listed_as, exchange.router.url + std::string(route.path));
      }
    }
  });
  exchange.response.body = writer.finish();
  return std::nullopt;
}

Rights rights_for(Need need, const Callers& callers, const http::Request& request) {
  const std::optional<Rights> rights =
      need == Need::nothing ? Rights{} : callers.rights_of(request[http::Header::authorization]);
  if (!rights) {
    throw http::Error(Status::unauthorized, "a valid bearer token is needed",
                      "WWW-Authenticate: Bearer realm=\"rtcheck\"\r\n");
  }
  for (const auto& [each, is_given, name] : {std::tuple{Need::ask, rights->may_ask, "ask"},
                                             {Need::read, rights->may_read, "read"},
                                             {Need::write, rights->may_write, "write"}}) {
    if (each == need && !is_given) {
      throw http::Error(
          Status::forbidden,
          fmt::format("this needs a token with the right to {}{}", name,
                      callers.needs_tokens() ? "" : "; start the service with --tokens"));
    }
  }
  return *rights;
}

/// AuthZEN puts the path of the service's URL after that of the metadata.
bool names_metadata(std::string_view path, std::string_view url) {
  return path.starts_with(metadata_path) &&
         path.substr(metadata_path.size()) ==
             url.substr(std::min(url.size(), url.find('/', url.find("//") + 2)));
}

Next dispatch(const Router& router, const http::Request& request, Pool pool,
              http::Response& response) {
  const auto* route = std::ranges::find(
      routes, names_metadata(request.path, router.url) ? metadata_path : request.path,
      &Route::path);
  if (route == routes.end()) {
    throw http::Error(Status::not_found,
                      "there is no such endpoint; see /.well-known/authzen-configuration");
  }
  if ((request.method == "HEAD" ? "GET" : std::string_view(request.method)) != route->method) {
    throw http::Error(Status::method_not_allowed,
                      fmt::format("this endpoint takes {}", route->method),
                      route->method == "GET" ? "Allow: GET, HEAD\r\n" : "Allow: POST\r\n");
  }
  return route->answer({.router = router,
                        .request = request,
                        .pool = pool,
                        .rights = rights_for(route->need, router.callers, request),
                        .response = response});
}

}  // namespace

std::optional<Pool> Router::handle(const http::Request& request, Pool pool,
                                   http::Response& response) const {
  const auto start = std::chrono::steady_clock::now();
  const auto fail = [&](Status status, std::string_view message) {
    response.status = status;
    response.content_type = http::plain_text;
    (response.body = message) += '\n';
  };
  response.clear();
  try {
    if (const Next next = dispatch(*this, request, pool, response)) {
      return next;
    }
  } catch (const http::Error& error) {
    fail(error.status, error.what());
    response.headers = error.headers;
  } catch (const std::exception& failure) {
    note(std::string("internal error: ") + failure.what());
    fail(Status::internal_error, "internal error");
  }
  metrics.count_response(response.status, std::chrono::steady_clock::now() - start);
  return std::nullopt;
}

}  // namespace rtcheck::service
