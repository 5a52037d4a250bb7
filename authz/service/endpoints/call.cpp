#include "authz/service/endpoints/call.hpp"

#include <fmt/core.h>
#include <ranges>

#include "authz/library/credentials/token.hpp"
#include "authz/support/diagnostics.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::service {
namespace {

/// What a thread that serves connections may spend on one decision.
constexpr std::uint64_t quick_budget = 2'000;

void require_no_content_coding(const http::Request& request) {
  for (const auto part : std::views::split(request[http::Header::content_encoding], ',')) {
    const std::string_view coding = engine::trimmed({part.begin(), part.end()});
    if (!coding.empty() && !http::is_same_word(coding, "identity")) {
      throw http::Error(http::Status::unsupported_media_type,
                        "send the body without a Content-Encoding",
                        "Accept-Encoding: identity\r\n");
    }
  }
}

}  // namespace

Call::Call(const http::Request& request, http::Pool pool, const Environment& environment)
    : request_(request), pool_(pool), environment_(environment) {
  options_.budget =
      is_quick() ? std::min(quick_budget, environment_.bounds.budget) : environment_.bounds.budget;
  if (!is_quick()) {
    options_.deadline = request.arrival + environment_.bounds.time;
  }
}

void Call::require_allowed(const Request& question) const {
  if (!question.role.empty() && !allows_action(question.role)) {
    throw http::Error(http::Status::forbidden, "this service does not answer for that action");
  }
  if (!allows_owner(question.owner, question)) {
    throw http::Error(http::Status::forbidden,
                      "with credentials, this service does not answer for a key as the resource");
  }
}

std::optional<Answer> Call::decide(const Request& question, Explain explain) {
  require_allowed(question);
  if (is_quick() && (explain != Explain::nothing || !question.credentials.empty())) {
    return std::nullopt;
  }
  options_.explain = explain;
  Answer answer = policy().decide(question, options_);
  if (is_quick() &&
      (answer.verdict == Verdict::unknown || answer.verdict == Verdict::conditional)) {
    return std::nullopt;
  }
  ++verdicts_.at(static_cast<std::size_t>(answer.verdict));
  if (environment_.is_logged) {
    log(question,
        [&](authz::JsonWriter& writer) { writer.field("verdict", to_string(answer.verdict)); });
  }
  return answer;
}

void Call::note_search(const Search& search, std::size_t results) {
  if (environment_.is_logged) {
    log(search.request, [&](authz::JsonWriter& writer) { writer.field("results", results); });
  }
}

void Call::log(const Request& question,
               const std::function<void(authz::JsonWriter&)>& write_outcome) {
  const auto now = std::chrono::floor<std::chrono::milliseconds>(std::chrono::system_clock::now())
                       .time_since_epoch()
                       .count();
  std::string time = authz::time_text(now / 1000);
  time.insert(time.size() - 1, fmt::format(".{:03}", now % 1000));
  // A batch repeats its names on every line.
  const auto cropped = [](std::string_view text) { return text.substr(0, 1024); };
  authz::JsonWriter writer;
  writer.object([&] {
    writer.field("time", time);
    writer.field_if_any("request_id", cropped(request_[http::Header::request_id]));
    writer.field_if_any("owner", cropped(question.owner));
    writer.field_if_any("role", cropped(question.role));
    writer.field_if_any("member", cropped(question.member));
    write_outcome(writer);
    writer.field("revision", static_cast<std::uint64_t>(environment_.snapshot.revision));
    writer.field("policy_sha256", environment_.snapshot.sha256);
  });
  (log_lines_ += writer.finish()) += '\n';
}

authz::JsonValue json_body(const http::Request& request, authz::JsonReader& reader) {
  require_no_content_coding(request);
  const std::string_view type = request[http::Header::content_type];
  if (!http::is_same_word(engine::trimmed(type.substr(0, type.find(';'))), http::json)) {
    throw http::Error(http::Status::bad_request, "the Content-Type must be application/json");
  }
  const auto parsed = reader.read(
      std::string_view(request.body).substr(request.body.starts_with("\xEF\xBB\xBF") ? 3 : 0));
  if (const auto* error = std::get_if<authz::JsonError>(&parsed)) {
    throw http::Error(
        http::Status::bad_request,
        fmt::format("invalid JSON{}: {}",
                    error->offset == 0 ? "" : fmt::format(" at byte {}", error->offset),
                    error->message));
  }
  if (std::get<authz::JsonValue>(parsed).kind != authz::JsonValue::Kind::object) {
    throw http::Error(http::Status::bad_request, "the body must be a JSON object");
  }
  return std::get<authz::JsonValue>(parsed);
}

std::string error_text(std::span<const Diagnostic> diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity == Severity::error) {
      text += (text.empty() ? "" : "\n") + authz::one_line(diagnostic);
      if (diagnostic.file == "<store>" || diagnostic.file == policy::added_file) {
        text += "\n  " + diagnostic.excerpt.substr(0, diagnostic.excerpt.find('\n'));
      }
    }
  }
  return text;
}

}  // namespace rtcheck::service
