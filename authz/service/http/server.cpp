#include "authz/service/http/server.hpp"

#include <fmt/core.h>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <charconv>
#include <csignal>
#include <deque>
#include <mutex>
#include <thread>

#include "authz/service/http/loop.hpp"
#include "authz/service/http/wire.hpp"

namespace rtcheck::http {
namespace {

using asio::ip::tcp;

/// One thread waits for these signals, so they interrupt no other.
sigset_t block_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGHUP, SIGINT, SIGTERM}) {
    sigaddset(&signals, number);
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

tcp::endpoint endpoint_of(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  std::string_view host = text.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) {
    host = host.substr(1, host.size() - 2);
  }
  boost::system::error_code code;
  const auto address =
      asio::ip::make_address(host == "localhost" ? "127.0.0.1" : std::string(host), code);
  std::uint16_t port = 0;
  const auto [end, error] = std::from_chars(text.begin() + (colon + 1), text.end(), port);
  if (code || colon == std::string_view::npos || error != std::errc{} || end != text.end()) {
    throw std::runtime_error(
        fmt::format("`{}` is not an IP address and a port, such as 127.0.0.1:8181", text));
  }
  return {address, port};
}

std::shared_ptr<asio::ssl::context> tls_context(const TlsFiles& files) {
  // Asio's own constructor would discard the system's configured minimum TLS version.
  SSL_CTX* native = SSL_CTX_new(TLS_server_method());
  auto context = std::make_shared<asio::ssl::context>(native);
  if (SSL_CTX_get_min_proto_version(native) < TLS1_2_VERSION) {
    SSL_CTX_set_min_proto_version(native, TLS1_2_VERSION);
  }
  SSL_CTX_set_options(native, SSL_OP_NO_RENEGOTIATION);
  SSL_CTX_set_default_passwd_cb(native, [](char* /*unused*/, int /*unused*/, int /*unused*/,
                                           void* /*unused*/) { return -1; });
  const bool has_certificate =
      SSL_CTX_use_certificate_chain_file(native, files.certificate.c_str()) == 1;
  if (!has_certificate ||
      SSL_CTX_use_PrivateKey_file(native, files.key.c_str(), SSL_FILETYPE_PEM) != 1 ||
      SSL_CTX_check_private_key(native) != 1) {
    ERR_clear_error();
    throw std::runtime_error(
        has_certificate
            ? fmt::format("cannot read from `{}` the certificate's private key, in PEM and without "
                          "a passphrase",
                          files.key)
            : fmt::format("cannot read a certificate in PEM from `{}`", files.certificate));
  }
  return context;
}

}  // namespace

struct Server::State {
  explicit State(Settings given)
      : settings(std::move(given)),
        loops(settings.threads),
        server_state(4 + (2 * settings.threads), settings.idle_time) {}

  void accept() {
    Loop& loop = loops[turn++ % loops.size()];
    acceptor.async_accept(
        loop.io.get_executor(), [this, &loop](boost::system::error_code code, Socket socket) {
          if (server_state.is_stopping) {
            return;
          }
          if (code) {
            // Out of descriptors, most likely.
            pause.expires_after(sweep_interval);
            pause.async_wait([this](boost::system::error_code /*unused*/) { accept(); });
            return;
          }
          admit(std::move(socket), loop);
          accept();
        });
  }

  void admit(Socket socket, Loop& loop) {
    if (server_state.connection_count < settings.max_connections) {
      ++server_state.connection_count;
      const std::scoped_lock lock(tls_mutex);
      asio::post(loop.io, [this, &loop, accepted = std::move(socket), context = tls]() mutable {
        start_connection(std::move(accepted), context, server_state, loop.list);
      });
    } else if (!settings.tls) {
      std::string bytes;
      write_response({},
                     {.status = Status::unavailable,
                      .content_type = plain_text,
                      .headers = {},
                      .body = "there are too many connections\n"},
                     Then::close, bytes);
      boost::system::error_code ignored;
      socket.write_some(asio::buffer(bytes), ignored);
    }
  }

  void await_stop(const Callbacks& callbacks) {
    for (int number = 0; sigwait(&signals, &number) == 0 && number == SIGHUP;) {
      callbacks.on_hangup();
    }
    asio::post(loops.front().io, [this] {
      server_state.is_stopping = true;
      acceptor.close();
    });
  }

  /// Declared first, so that every later thread inherits the signal mask.
  sigset_t signals = block_signals();
  Settings settings;
  std::deque<Loop> loops;
  ServerState server_state;
  tcp::acceptor acceptor{loops.front().io};
  tcp::endpoint endpoint;
  asio::steady_timer pause{loops.front().io};
  std::size_t turn = 0;
  std::mutex tls_mutex;
  std::shared_ptr<asio::ssl::context> tls;
};

Server::Server(Settings settings) : state_(std::make_unique<State>(std::move(settings))) {
  reload_tls();
  const tcp::endpoint endpoint = endpoint_of(state_->settings.listen);
  try {
    state_->acceptor.open(endpoint.protocol());
    state_->acceptor.set_option(tcp::acceptor::reuse_address(true));
    state_->acceptor.bind(endpoint);
  } catch (const boost::system::system_error& failure) {
    throw std::runtime_error(
        fmt::format("cannot listen on {}: {}", state_->settings.listen, failure.code().message()));
  }
  state_->endpoint = state_->acceptor.local_endpoint();
}

Server::~Server() = default;

bool Server::is_on_loopback() const { return state_->endpoint.address().is_loopback(); }

std::string Server::url() const {
  const asio::ip::address address = state_->endpoint.address();
  return fmt::format("{}://{}:{}", state_->settings.tls ? "https" : "http",
                     address.is_v6() ? '[' + address.to_string() + ']' : address.to_string(),
                     state_->endpoint.port());
}

std::size_t Server::connection_count() const { return state_->server_state.connection_count; }

void Server::reload_tls() {
  if (const std::optional<TlsFiles>& files = state_->settings.tls) {
    auto context = tls_context(*files);
    const std::scoped_lock lock(state_->tls_mutex);
    state_->tls = std::move(context);
  }
}

void Server::run(const Callbacks& callbacks) {
  State& state = *state_;
  state.server_state.handle = &callbacks.handle;
  state.acceptor.listen();
  state.accept();
  callbacks.on_listening();
  {
    std::vector<std::jthread> threads;
    threads.reserve(state.loops.size());
    for (Loop& loop : state.loops) {
      threads.emplace_back([&] {
        loop.sweep(state.server_state);
        loop.io.run();
      });
    }
    state.await_stop(callbacks);
  }
  state.server_state.slow_pool.join();
  state.server_state.write_pool.join();
}

}  // namespace rtcheck::http
