#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "authz/service/http/message.hpp"

namespace rtcheck::http {

struct TlsFiles {
  std::string certificate;
  std::string key;
};

struct Settings {
  /// `ADDRESS:PORT`
  std::string listen = "127.0.0.1:8181";
  std::optional<TlsFiles> tls{};
  std::size_t threads = 1;
  std::size_t max_connections = 1000;
  /// The time allowed for a whole request to arrive, and for the client to read its response.
  std::chrono::seconds idle_time{30};
};

/// Fills in the response, or else returns the pool in which to be called again. Must not throw.
using Handler = std::function<std::optional<Pool>(const Request&, Pool, Response&)>;

/// HTTP/1.1, with or without TLS. A connection has one request in progress at a time.
class Server {
 public:
  /// Binds the address, but does not listen yet. Construct it before starting any other thread,
  /// since it blocks the signals that `run` waits for. Throws a std::runtime_error.
  explicit Server(Settings settings);
  Server(const Server&) = delete;
  Server(Server&&) = delete;
  Server& operator=(const Server&) = delete;
  Server& operator=(Server&&) = delete;
  ~Server();

  [[nodiscard]] bool is_on_loopback() const;
  [[nodiscard]] std::string url() const;
  [[nodiscard]] std::size_t connection_count() const;
  /// Affects new connections only. On failure keeps the current certificate and throws a
  /// std::runtime_error.
  void reload_tls();

  struct Callbacks {
    Handler handle;
    std::function<void()> on_listening;
    std::function<void()> on_hangup;
  };
  /// Serves until SIGTERM or SIGINT, and then finishes the requests that have begun.
  void run(const Callbacks& callbacks);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace rtcheck::http
