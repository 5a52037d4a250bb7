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
  /// By default, of the address that it listens on.
  std::optional<std::string> url{};
  bool allows_anyone_remote = false;
};

/// Until SIGTERM or SIGINT. If it cannot start, it throws authz::InputError or a
/// std::runtime_error.
void serve(const Settings& settings,
           const std::function<void(const std::string& url)>& on_listening);

}  // namespace rtcheck::service
