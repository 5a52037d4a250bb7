#include "authz/http/wire.hpp"

#include <fmt/format.h>
#include <bitset>
#include <boost/beast/core/string.hpp>
#include <boost/beast/http/basic_parser.hpp>
#include <boost/beast/http/status.hpp>

namespace rtcheck::http {

namespace beast = boost::beast;

bool is_same_word(std::string_view left, std::string_view right) {
  return left.size() == right.size() && beast::iequals(left, right);
}

class RequestParser::Reader : public beast::http::basic_parser<true> {
 public:
  explicit Reader(Request& request) : request_(request) {
    header_limit(max_header_bytes);
    body_limit(max_body_bytes);
    eager(true);
  }

 protected:
  using Text = beast::string_view;
  using Code = beast::error_code;

  void on_request_impl(beast::http::verb /*unused*/, Text method, Text target, int /*unused*/,
                       Code& /*unused*/) override {
    request_.method = method;
    request_.path = target.substr(0, target.find('?'));
  }

  void on_field_impl(beast::http::field field, Text name, Text value, Code& /*unused*/) override {
    // Beast would take such a request to have no body, and its body for the next request.
    if (field == beast::http::field::transfer_encoding && !is_same_word(value, "chunked")) {
      refuse("the only Transfer-Encoding is chunked");
    }
    for (std::size_t i = 0; i < header_names.size(); ++i) {
      if (!is_same_word(name, header_names.at(i))) {
        continue;
      }
      if (seen_[i] || is_header_done()) {
        refuse(fmt::format("the header {} is given twice, or after the body", header_names.at(i)));
        return;
      }
      // Taken for absent, it would let a replica that is behind answer.
      if (value.empty() && static_cast<Header>(i) == Header::min_revision) {
        refuse("the header X-Min-Revision is empty");
      }
      seen_[i] = true;
      request_.headers.at(i) = value;
    }
  }

  std::size_t on_body_impl(Text part, Code& /*unused*/) override {
    request_.body += part;
    return part.size();
  }
  std::size_t on_chunk_body_impl(std::uint64_t /*unused*/, Text part, Code& code) override {
    return on_body_impl(part, code);
  }

  void on_response_impl(int /*unused*/, Text /*unused*/, int /*unused*/,
                        Code& /*unused*/) override {}
  void on_header_impl(Code& /*unused*/) override {
    if (!refusal_.empty()) {
      throw Error(Status::bad_request, refusal_);
    }
  }
  void on_body_init_impl(const boost::optional<std::uint64_t>& /*unused*/,
                         Code& /*unused*/) override {}
  void on_chunk_header_impl(std::uint64_t /*unused*/, Text /*unused*/, Code& /*unused*/) override {}
  void on_finish_impl(Code& /*unused*/) override {
    request_.arrival = std::chrono::steady_clock::now();
  }

 private:
  /// Only after the last header, since the response must have the request's id.
  void refuse(std::string reason) {
    if (is_header_done()) {
      throw Error(Status::bad_request, reason);
    }
    refusal_ = std::move(reason);
  }

  std::string refusal_;
  Request& request_;
  std::bitset<header_names.size()> seen_;
};

RequestParser::RequestParser() { restart(); }
RequestParser::~RequestParser() = default;

void RequestParser::restart() {
  request_.method.clear();
  request_.path.clear();
  request_.body.clear();
  if (request_.body.capacity() > max_header_bytes) {
    request_.body.shrink_to_fit();
  }
  for (std::string& header : request_.headers) {
    header.clear();
  }
  reader_ = std::make_unique<Reader>(request_);
}

std::size_t RequestParser::put(std::string_view bytes) {
  using beast::http::error;
  beast::error_code code;
  const std::size_t taken =
      reader_->put(boost::asio::const_buffer(bytes.data(), bytes.size()), code);
  if (code == error::body_limit) {
    throw Error(Status::payload_too_large,
                fmt::format("the body has more than {} bytes", max_body_bytes));
  }
  // Beast does not limit the lines around a chunk.
  if (code == error::header_limit ||
      (code == error::need_more && bytes.size() - taken > max_header_bytes)) {
    throw Error(Status::headers_too_large,
                fmt::format("the headers have more than {} bytes", max_header_bytes));
  }
  if (code && code != error::need_more) {
    throw Error(Status::bad_request, "this is not valid HTTP: " + code.message());
  }
  return taken;
}

bool RequestParser::has_header() const { return reader_->is_header_done(); }
bool RequestParser::is_done() const { return reader_->is_done(); }
bool RequestParser::keeps_alive() const { return reader_->keep_alive(); }

void write_response(const Request& request, const Response& response, Then then,
                    std::string& bytes) {
  const auto code = static_cast<unsigned>(response.status);
  const auto add = [&](auto... parts) { (bytes.append(std::string_view(parts)), ...); };
  bytes.clear();
  add("HTTP/1.1 ", fmt::format_int(code).c_str(), " ",
      beast::http::obsolete_reason(beast::http::int_to_status(code)), "\r\n");
  if (response.status != Status::no_content) {
    add("Content-Type: ", response.content_type,
        "\r\nContent-Length: ", fmt::format_int(response.body.size()).c_str(), "\r\n");
  }
  // The parser lets no line break into a value.
  if (const std::string_view id = request[Header::request_id]; !id.empty()) {
    add("X-Request-ID: ", id, "\r\n");
  }
  add(std::string_view(response.headers),
      then == Then::close ? "Connection: close\r\n\r\n" : "Connection: keep-alive\r\n\r\n");
  if (request.method != "HEAD") {
    bytes += response.body;
  }
}

}  // namespace rtcheck::http
