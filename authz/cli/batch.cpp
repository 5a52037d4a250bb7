#include "authz/cli/batch.hpp"

#include <fmt/core.h>

#include "authz/json/request_json.hpp"
#include "engine/source/encoding.hpp"

namespace rtcheck::cli {
namespace {

constexpr std::size_t max_line_bytes = std::size_t{1} << 24U;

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
  }

  void end_line() {
    ++line_number_;
    if (line_.size() > max_line_bytes || line_.find_first_not_of(" \t") != std::string::npos) {
      authz::Decision decision = decide_line();
      for (Diagnostic& diagnostic : decision.answer.diagnostics) {
        diagnostic.file = file_;
        diagnostic.line = line_number_;
        diagnostic.column = std::max<std::size_t>(diagnostic.column, 1);
      }
      has_bad_line_ |= print_decision(decision, true) == ExitStatus::error;
    }
    line_.clear();
  }

  [[nodiscard]] bool has_bad_line() const { return has_bad_line_; }

 private:
  void extend_line(std::string_view text) {
    if (line_.size() <= max_line_bytes) {
      line_ += text;
    }
  }

  [[nodiscard]] authz::Decision decide_line() {
    if (line_.size() > max_line_bytes) {
      return {.answer = {.diagnostics = {{.message = fmt::format("this line has more than {} bytes",
                                                                 max_line_bytes),
                                          .hint = "write one request on each line"}}}};
    }
    if (const std::optional<Diagnostic> error = reader_.read(line_, request_)) {
      return {.answer = {.diagnostics = {*error}}};
    }
    return decider_.decide(request_, options_);
  }

  const authz::Decider& decider_;
  std::string file_;
  const Options& options_;
  std::string line_;
  authz::RequestReader reader_;
  Request request_;
  std::size_t line_number_ = 0;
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
  batch.end_line();
  return batch.has_bad_line() ? ExitStatus::error : ExitStatus::success;
}

}  // namespace rtcheck::cli
