#include "authz/command/decide/batch.hpp"

#include <fmt/core.h>

#include "authz/support/json/request_json.hpp"
#include "engine/text/encoding.hpp"

namespace rtcheck::cli {
namespace {

constexpr std::size_t max_line_bytes = std::size_t{1} << 24U;

/// Holds a few requests back, but never while it waits for input, since the writer of a pipe may be
/// waiting for their answers.
class Batch {
 public:
  Batch(const authz::Decider& decider, std::string file, const Options& options)
      : decider_(decider), file_(std::move(file)), options_(options) {}

  void take(std::string_view text) {
    for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
      extend_line(text.substr(0, end));
      end_line();
      text.remove_prefix(end + 1);
    }
    extend_line(text);
    answer_held();
  }

  [[nodiscard]] bool has_bad_line() const { return has_bad_line_; }

 private:
  static constexpr std::size_t max_held = 16;

  void extend_line(std::string_view text) {
    if (line_.size() <= max_line_bytes) {
      line_ += text;
    }
  }

  void end_line() {
    ++line_number_;
    if (line_.size() > max_line_bytes) {
      refuse({.message = fmt::format("this line has more than {} bytes", max_line_bytes),
              .hint = "write one request on each line"});
    } else {
      read_line();
    }
    line_.clear();
  }

  void read_line() {
    line_ = authz::with_plain_spaces(std::move(line_));
    if (line_.find_first_not_of(" \t") == std::string::npos) {
      return;
    }
    if (const std::optional<Diagnostic> error = reader_.read(line_, requests_.at(held_))) {
      refuse(*error);
      return;
    }
    line_numbers_.at(held_) = line_number_;
    if (++held_ == max_held) {
      answer_held();
    }
  }

  void refuse(const Diagnostic& error) {
    answer_held();
    report({.answer = {.diagnostics = {error}}}, line_number_);
  }

  void answer_held() {
    decider_.expect(std::span(requests_).first(held_));
    for (std::size_t i = 0; i < held_; ++i) {
      report(decider_.decide(requests_.at(i), options_), line_numbers_.at(i));
    }
    held_ = 0;
  }

  void report(authz::Decision decision, std::size_t line) {
    for (Diagnostic& diagnostic : decision.answer.diagnostics) {
      if (!diagnostic.file.empty()) {
        diagnostic.message = fmt::format("{}: {}", diagnostic.file, diagnostic.message);
      }
      diagnostic.file = file_;
      diagnostic.line = line;
      diagnostic.column = std::max<std::size_t>(diagnostic.column, 1);
    }
    has_bad_line_ |= print_decision(decision, true) == ExitStatus::error;
  }

  const authz::Decider& decider_;
  std::string file_;
  const Options& options_;
  std::string line_;
  std::size_t line_number_ = 0;
  authz::RequestReader reader_;
  std::array<Request, max_held> requests_;
  std::array<std::size_t, max_held> line_numbers_{};
  std::size_t held_ = 0;
  bool has_bad_line_ = false;
};

}  // namespace

ExitStatus decide_batch(const authz::Decider& decider, authz::InputFile input,
                        const Options& options) {
  Batch batch(decider, input.name(), options);
  engine::TextDecoder decoder;
  std::string text;
  for (bool is_last = false; !is_last && flush_output(); text.clear()) {
    const std::string_view bytes = input.read();
    is_last = bytes.empty();
    decoder.decode(bytes, is_last, text);
    batch.take(text);
  }
  if (input.error()) {
    return print_decision(
        {.answer = {.diagnostics = {authz::unreadable(input.name(), input.error())}}}, false);
  }
  batch.take("\n");
  return batch.has_bad_line() ? ExitStatus::error : ExitStatus::success;
}

}  // namespace rtcheck::cli
