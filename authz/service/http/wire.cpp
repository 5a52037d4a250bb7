#include "authz/service/http/wire.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <bitset>
#include <boost/beast/core/string.hpp>
#include <boost/beast/http/basic_parser.hpp>
#include <boost/beast/http/status.hpp>

namespace rtcheck::http {

namespace beast = boost::beast;

namespace {

/// A target is a path or, as a proxy sends it, a whole URL (RFC 9112, section 3.2).
std::string_view path_of(std::string_view target) {
  target = target.substr(0, target.find('?'));
  for (const std::string_view scheme : {"http://", "https://"}) {
    if (is_same_word(target.substr(0, scheme.size()), scheme)) {
      const std::size_t slash = target.find('/', scheme.size());
      return slash == std::string_view::npos ? "/" : target.substr(slash);
    }
  }
  return target;
}

/// The value of `Date`. Each thread formats it once a second.
std::string_view current_date() {
  thread_local std::time_t formatted_at = 0;
  thread_local std::string text;
  if (const std::time_t now = std::time(nullptr); now != formatted_at) {
    text = fmt::format("{:%a, %d %b %Y %H:%M:%S} GMT", fmt::gmtime(now));
    formatted_at = now;
  }
  return text;
}

}  // namespace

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

  [[nodiscard]] bool is_http_1_0() const { return version_ == 10; }

 protected:
  using Text = beast::string_view;
  using Code = beast::error_code;

  void on_request_impl(beast::http::verb /*unused*/, Text method, Text target, int version,
                       Code& /*unused*/) override {
    request_.method = method;
    request_.path = path_of(target);
    version_ = version;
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
      if (static_cast<Header>(i) == Header::content_encoding) {
        request_.headers.at(i).append(1, ',').append(value);
        return;
      }
      if (seen_[i] || is_header_done()) {
        refuse(fmt::format("the header {} is given twice, or after the body", header_names.at(i)));
        return;
      }
      // Treating an empty value as absent would let a lagging replica answer.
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
  /// Defers the error until after the last header, since the response must echo the request's id.
  void refuse(std::string reason) {
    if (is_header_done()) {
      throw Error(Status::bad_request, reason);
    }
    refusal_ = std::move(reason);
  }

  std::string refusal_;
  int version_ = 0;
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
  // Some clients send a line end after a body (RFC 9112, section 2.2).
  if (constexpr std::string_view line_end = "\r\n"; !reader_->got_some()) {
    std::size_t skipped = 0;
    while (bytes.substr(skipped).starts_with(line_end)) {
      skipped += line_end.size();
    }
    if (line_end.starts_with(bytes.substr(skipped))) {
      return skipped;
    }
    if (skipped > 0) {
      return skipped + put(bytes.substr(skipped));
    }
  }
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

bool RequestParser::has_begun() const { return reader_->got_some(); }
bool RequestParser::is_done() const { return reader_->is_done(); }

// HTTP/1.0 has neither `Expect` nor chunks. A proxy that speaks it may disagree on where a chunked
// request ends, so nothing after one is read.
bool RequestParser::expects_continue() const {
  return reader_->is_header_done() && !reader_->is_http_1_0() &&
         is_same_word(request_[Header::expect], "100-continue");
}

bool RequestParser::keeps_alive() const {
  return reader_->keep_alive() && !(reader_->is_http_1_0() && reader_->chunked());
}

void write_response(const Request& request, const Response& response, Then then,
                    std::string& bytes) {
  const auto code = static_cast<unsigned>(response.status);
  const auto add = [&](auto... parts) { (bytes.append(std::string_view(parts)), ...); };
  bytes.clear();
  add("HTTP/1.1 ", fmt::format_int(code).c_str(), " ",
      beast::http::obsolete_reason(beast::http::int_to_status(code)), "\r\nDate: ", current_date(),
      "\r\n");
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
