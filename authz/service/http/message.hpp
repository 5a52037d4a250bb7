#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace rtcheck::http {

/// The headers that the service reads. A request may have each once, except Content-Encoding, whose
/// values are joined by commas.
enum class Header : std::uint8_t {
  host,
  content_type,
  content_encoding,
  authorization,
  expect,
  request_id,
  min_revision,
  subject,
  action,
  resource
};
inline constexpr std::array<std::string_view, 10> header_names{
    "Host",         "Content-Type",   "Content-Encoding", "Authorization", "Expect",
    "X-Request-ID", "X-Min-Revision", "X-Subject",        "X-Action",      "X-Resource"};

struct Request {
  /// Empty if it is absent.
  [[nodiscard]] std::string_view operator[](Header header) const {
    return headers.at(static_cast<std::size_t>(header));
  }

  std::string method;
  /// Without a scheme, a host or a query.
  std::string path;
  std::array<std::string, header_names.size()> headers;
  std::string body;
  /// When the request was fully received.
  std::chrono::steady_clock::time_point arrival;
};

enum class Status : std::uint16_t {
  ok = 200,
  no_content = 204,
  bad_request = 400,
  unauthorized = 401,
  forbidden = 403,
  not_found = 404,
  method_not_allowed = 405,
  payload_too_large = 413,
  unsupported_media_type = 415,
  headers_too_large = 431,
  internal_error = 500,
  unavailable = 503,
};

inline constexpr std::string_view json = "application/json";
inline constexpr std::string_view plain_text = "text/plain; charset=utf-8";

struct Response {
  /// Keeps the memory.
  void clear() {
    status = Status::ok;
    content_type = json;
    headers.clear();
    body.clear();
  }

  Status status = Status::ok;
  std::string_view content_type = json;
  /// Complete header lines. None may contain text from a caller.
  std::string headers;
  std::string body;
};

/// Ends a request with a status, and the message as its body.
struct Error : std::runtime_error {
  Error(Status code, const std::string& message, std::string_view header_lines = "")
      : std::runtime_error(message), status(code), headers(header_lines) {}
  Status status;
  /// Whole lines for the response. The text must be a literal.
  std::string_view headers;
};

/// The thread pool in which a request runs. The quick pool is the threads that serve connections.
enum class Pool : std::uint8_t { quick, slow, write };

/// Equality that ignores the case of ASCII letters.
bool is_same_word(std::string_view left, std::string_view right);

}  // namespace rtcheck::http
