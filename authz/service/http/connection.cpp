#include "authz/service/http/connection.hpp"

#include <boost/asio/post.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/write.hpp>

#include "authz/service/http/wire.hpp"

namespace rtcheck::http {
namespace {

using Code = boost::system::error_code;
using TlsStream = asio::ssl::stream<Socket>;

Socket& socket_of(Socket& socket) { return socket; }
Socket& socket_of(TlsStream& stream) { return stream.next_layer(); }

/// One client connection. It lives as long as a pending operation holds a pointer to it.
template <class Stream>
class Connection : public std::enable_shared_from_this<Connection<Stream>> {
 public:
  template <class... Parts>
  Connection(ServerState& server_state, WatchList& list, Parts&&... parts)
      : stream_(std::forward<Parts>(parts)...),
        server_state_(server_state),
        list_(list),
        watched_(list.insert(list.end(), {.socket = &socket_of(stream_),
                                          .deadline = Clock::now() + server_state.idle_time})) {}
  Connection(const Connection&) = delete;
  Connection(Connection&&) = delete;
  Connection& operator=(const Connection&) = delete;
  Connection& operator=(Connection&&) = delete;
  ~Connection() {
    list_.erase(watched_);
    --server_state_.connection_count;
  }

  void start() {
    if constexpr (std::is_same_v<Stream, TlsStream>) {
      stream_.async_handshake(TlsStream::server, [self = this->shared_from_this()](Code code) {
        if (!code) {
          self->read();
        }
      });
    } else {
      read();
    }
  }

 private:
  void read() {
    stream_.async_read_some(asio::buffer(block_),
                            [self = this->shared_from_this()](Code code, std::size_t size) {
                              if (!code) {
                                self->unread_.append(self->block_.data(), size);
                                self->parse();
                              }
                            });
  }

  void parse() {
    try {
      unread_.erase(0, parser_.put(unread_));
    } catch (const Error& error) {
      response_ = {.status = error.status,
                   .content_type = plain_text,
                   .headers = {},
                   .body = std::string(error.what()) + '\n'};
      watched_->is_idle = false;
      respond(Then::close);
      return;
    }
    watched_->is_idle = !parser_.has_begun();
    if (parser_.is_done()) {
      run_in(Pool::quick);
    } else if (parser_.expects_continue() && !std::exchange(has_invited_, true)) {
      unsent_ = "HTTP/1.1 100 Continue\r\n\r\n";
      send(&Connection::read);
    } else {
      read();
    }
  }

  void run_in(Pool pool) {
    if (pool == Pool::quick) {
      proceed((*server_state_.handle)(parser_.request(), pool, response_));
      return;
    }
    watched_->deadline = Clock::time_point::max();
    // Ownership is moved back afterwards, so that the connection is destroyed on its own thread.
    asio::post(pool == Pool::slow ? server_state_.slow_pool : server_state_.write_pool,
               [self = this->shared_from_this(), pool,
                home = socket_of(stream_).get_executor()]() mutable {
                 const std::optional<Pool> next =
                     (*self->server_state_.handle)(self->parser_.request(), pool, self->response_);
                 asio::post(home, [back = std::move(self), next] { back->proceed(next); });
               });
  }

  void proceed(std::optional<Pool> next) {
    if (next) {
      run_in(*next);
    } else {
      respond(parser_.keeps_alive() && !server_state_.is_stopping ? Then::keep_alive : Then::close);
    }
  }

  void respond(Then then) {
    write_response(parser_.request(), response_, then, unsent_);
    watched_->deadline = Clock::now() + server_state_.idle_time;
    send(then == Then::keep_alive ? &Connection::await_request : &Connection::finish);
  }

  void send(void (Connection::*next)()) {
    asio::async_write(stream_, asio::buffer(unsent_),
                      [self = this->shared_from_this(), next](Code code, std::size_t /*unused*/) {
                        if (!code) {
                          (*self.*next)();
                        }
                      });
  }

  void await_request() {
    if (unsent_.capacity() > max_header_bytes) {
      std::string().swap(unsent_);
      std::string().swap(response_.body);
    }
    parser_.restart();
    has_invited_ = false;
    watched_->is_idle = true;
    if (unread_.empty()) {
      read();
    } else {
      parse();
    }
  }

  /// Closing with bytes unread would reset the connection, and the client could lose the response.
  void finish() {
    watched_->deadline = Clock::now() + std::chrono::seconds(1);
    if constexpr (std::is_same_v<Stream, TlsStream>) {
      stream_.async_shutdown(
          [self = this->shared_from_this()](Code /*unused*/) { self->discard(); });
    } else {
      discard();
    }
  }

  void discard() {
    Code ignored;
    std::ignore = socket_of(stream_).shutdown(Socket::shutdown_send, ignored);
    socket_of(stream_).async_read_some(
        asio::buffer(block_), [self = this->shared_from_this()](Code code, std::size_t /*unused*/) {
          if (!code) {
            self->discard();
          }
        });
  }

  Stream stream_;
  ServerState& server_state_;
  WatchList& list_;
  WatchList::iterator watched_;
  std::array<char, 8192> block_{};
  std::string unread_;
  RequestParser parser_;
  bool has_invited_ = false;
  Response response_;
  std::string unsent_;
};

}  // namespace

void start_connection(Socket socket, const std::shared_ptr<asio::ssl::context>& tls,
                      ServerState& server_state, WatchList& list) {
  Code ignored;
  std::ignore = socket.set_option(asio::ip::tcp::no_delay(true), ignored);
  if (tls) {
    std::make_shared<Connection<TlsStream>>(server_state, list, std::move(socket), *tls)->start();
  } else {
    std::make_shared<Connection<Socket>>(server_state, list, std::move(socket))->start();
  }
}

}  // namespace rtcheck::http
