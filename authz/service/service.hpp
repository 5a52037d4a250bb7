#pragma once

#include "authz/service/endpoints/call.hpp"
#include "authz/service/http/server.hpp"

namespace rtcheck::service {

struct Settings {
  store::Paths paths{};
  std::optional<StoreSettings> store{};
  http::Settings http{};
  Bounds bounds{};
  std::optional<std::string> tokens_file{};
  std::optional<std::string> log_file{};
  /// The service's public URL. Defaults to that of the listening address.
  std::optional<std::string> url{};
  bool allows_anyone_remote = false;
};

/// Serves until SIGTERM or SIGINT. Throws authz::InputError or a std::runtime_error if it cannot
/// start.
void serve(const Settings& settings,
           const std::function<void(const std::string& url)>& on_listening);

}  // namespace rtcheck::service
