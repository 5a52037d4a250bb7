#pragma once

#include <atomic>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/thread_pool.hpp>
#include <list>

#include "authz/service/http/server.hpp"

namespace rtcheck::http {

namespace asio = boost::asio;
using Clock = std::chrono::steady_clock;
using Socket = asio::basic_stream_socket<asio::ip::tcp, asio::io_context::executor_type>;

/// What the connections of all threads share.
struct ServerState {
  ServerState(std::size_t slow_threads, std::chrono::seconds idle)
      : slow_pool(slow_threads), idle_time(idle) {}

  const Handler* handle = nullptr;
  asio::thread_pool slow_pool;
  /// Separate, so that a flood of costly queries cannot delay a revocation.
  asio::thread_pool write_pool{1};
  std::chrono::seconds idle_time;
  std::atomic<std::size_t> connection_count = 0;
  std::atomic<bool> is_stopping = false;
};

/// A connection, as the thread that serves it sees it.
struct Watched {
  Socket* socket = nullptr;
  Clock::time_point deadline;
  /// No byte of a request has come.
  bool is_idle = true;
};
using WatchList = std::list<Watched>;

/// Call on the socket's thread. The connection stays in `list` while it lives. A null `tls` means
/// plain HTTP.
void start_connection(Socket socket, const std::shared_ptr<asio::ssl::context>& tls,
                      ServerState& server_state, WatchList& list);

}  // namespace rtcheck::http
