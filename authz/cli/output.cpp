#include "authz/cli/output.hpp"

#include <fmt/color.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "authz/json/answer_json.hpp"

namespace rtcheck::cli {
namespace {

using Colour = fmt::terminal_color;

std::string painted(std::string_view text, Colour colour, std::FILE* stream) {
  const char* no_colour =
      std::getenv("NO_COLOR");  // NOLINT(concurrency-mt-unsafe): the command has one thread
  const bool is_plain = (no_colour != nullptr && *no_colour != '\0') || isatty(fileno(stream)) == 0;
  return is_plain ? std::string(text) : fmt::format(fmt::emphasis::bold | fg(colour), "{}", text);
}

void write(std::string_view text, std::FILE* stream) {
  std::ignore = std::fwrite(text.data(), 1, text.size(), stream);
}

std::pair<ExitStatus, Colour> style_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::permit: return {ExitStatus::success, Colour::green};
    case Verdict::deny: return {ExitStatus::deny, Colour::red};
    case Verdict::conditional: return {ExitStatus::conditional, Colour::yellow};
    case Verdict::unknown: return {ExitStatus::unknown, Colour::yellow};
    case Verdict::error: break;
  }
  return {ExitStatus::error, Colour::red};
}

}  // namespace

void print(std::string_view text) { write(text, stdout); }

bool flush_output() { return std::fflush(stdout) == 0 && std::ferror(stdout) == 0; }

void print_diagnostics(std::span<const Diagnostic> diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    const bool is_error = diagnostic.severity == Severity::error;
    const std::string_view label = is_error ? " error:" : " warning:";
    std::string text = to_string(diagnostic);
    write(text.replace(text.find(label), label.size(),
                       painted(label, is_error ? Colour::red : Colour::yellow, stderr)),
          stderr);
  }
}

ExitStatus print_decision(const authz::Decision& decision, bool as_json) {
  const Answer& answer = decision.answer;
  const auto [status, colour] = style_of(answer.verdict);
  print_diagnostics(answer.diagnostics);
  if (as_json) {
    print(decision_json(decision) + '\n');
  } else if (answer.verdict != Verdict::error) {
    print(painted(to_string(answer.verdict), colour, stdout) + '\n');
    print(answer.explanation);
  }
  return status;
}

}  // namespace rtcheck::cli
