#pragma once

#include <boost/asio/steady_timer.hpp>

#include "authz/service/http/connection.hpp"

namespace rtcheck::http {

inline constexpr std::chrono::milliseconds sweep_interval{200};
/// How long a stopping server waits for requests that are still arriving, and for responses that
/// clients have not read.
inline constexpr std::chrono::seconds grace_time{5};

/// One thread's connections. A single timer watches them all, which costs less than one for each
/// request.
struct Loop {
  void sweep(const ServerState& server_state) {
    const Clock::time_point now = Clock::now();
    const bool is_stopping = server_state.is_stopping;
    for (Watched& watched : list) {
      if (is_stopping && watched.deadline != Clock::time_point::max()) {
        watched.deadline = std::min(watched.deadline, watched.is_idle ? now : now + grace_time);
      }
      if (boost::system::error_code ignored; watched.deadline <= now) {
        std::ignore = watched.socket->close(ignored);
      }
    }
    if (!is_stopping || server_state.connection_count > 0) {
      timer.expires_after(sweep_interval);
      timer.async_wait(
          [this, &server_state](boost::system::error_code /*unused*/) { sweep(server_state); });
    }
  }

  WatchList list;
  asio::io_context io{1};
  asio::steady_timer timer{io};
};

}  // namespace rtcheck::http
