#pragma once

#include <memory>

#include "authz/service/http/message.hpp"

namespace rtcheck::http {

inline constexpr std::size_t max_header_bytes = std::size_t{1} << 14U;
inline constexpr std::size_t max_body_bytes = std::size_t{1} << 20U;

/// Parses the requests of one connection, reusing its memory.
class RequestParser {
 public:
  RequestParser();
  RequestParser(const RequestParser&) = delete;
  RequestParser(RequestParser&&) = delete;
  RequestParser& operator=(const RequestParser&) = delete;
  RequestParser& operator=(RequestParser&&) = delete;
  ~RequestParser();

  void restart();
  /// Returns how many bytes were consumed. The rest must be passed again. Throws an Error.
  std::size_t put(std::string_view bytes);

  [[nodiscard]] bool has_begun() const;
  /// Whether the client waits for `100 Continue` before it sends the body.
  [[nodiscard]] bool expects_continue() const;
  [[nodiscard]] bool is_done() const;
  [[nodiscard]] bool keeps_alive() const;
  [[nodiscard]] const Request& request() const { return request_; }

 private:
  class Reader;

  Request request_;
  std::unique_ptr<Reader> reader_;
};

enum class Then : std::uint8_t { keep_alive, close };

/// Overwrites `bytes` with the response, which echoes the request's X-Request-ID.
void write_response(const Request& request, const Response& response, Then then,
                    std::string& bytes);

}  // namespace rtcheck::http
