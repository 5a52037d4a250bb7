#include "authz/command/shared/output.hpp"

#include <fmt/color.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "authz/library/json/answer_json.hpp"

namespace rtcheck::cli {
namespace {

using Colour = fmt::terminal_color;

std::string painted(std::string_view text, Colour colour, std::FILE* stream) {
  return is_decorated(stream) ? fmt::format(fmt::emphasis::bold | fg(colour), "{}", text)
                              : std::string(text);
}

void write(std::string_view text, std::FILE* stream) {
  std::ignore = std::fwrite(text.data(), 1, text.size(), stream);
}

ExitStatus status_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::permit: return ExitStatus::success;
    case Verdict::deny: return ExitStatus::deny;
    case Verdict::conditional: return ExitStatus::conditional;
    case Verdict::unknown: return ExitStatus::unknown;
    case Verdict::error: break;
  }
  return ExitStatus::error;
}

/// Whether the answer is only a verdict. Nearly all answers in a batch are, and need no JSON
/// writer.
bool is_bare(const Answer& answer) {
  return (answer || answer.verdict == Verdict::deny) && answer.explanation.empty() &&
         answer.diagnostics.empty();
}

}  // namespace

bool is_decorated(std::FILE* stream) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): the command has one thread
  const char* no_colour = std::getenv("NO_COLOR");
  return (no_colour == nullptr || *no_colour == '\0') && isatty(fileno(stream)) != 0;
}

void print_verdict(std::string_view verdict, ExitStatus status, std::string_view detail) {
  const Colour unless_success = status == ExitStatus::deny ? Colour::red : Colour::yellow;
  print(fmt::format(
      "{}{}{}\n",
      painted(verdict, status == ExitStatus::success ? Colour::green : unless_success, stdout),
      detail.empty() ? "" : " ", detail));
}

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

void print_object(const std::function<void(authz::JsonWriter&)>& write_fields,
                  const std::vector<Diagnostic>& warnings) {
  authz::JsonWriter writer;
  writer.object([&] {
    write_fields(writer);
    write_diagnostics(writer, warnings);
  });
  print(writer.finish() + '\n');
}

ExitStatus print_decision(const authz::Decision& decision, bool as_json) {
  const Answer& answer = decision.answer;
  const ExitStatus status = status_of(answer.verdict);
  print_diagnostics(answer.diagnostics);
  if (as_json && is_bare(answer)) {
    print(answer ? R"({"verdict":"permit"})"
                   "\n"
                 : R"({"verdict":"deny"})"
                   "\n");
  } else if (as_json) {
    print(decision_json(decision) + '\n');
  } else if (answer.verdict != Verdict::error) {
    print_verdict(to_string(answer.verdict), status);
    print(answer.explanation);
  }
  return status;
}

}  // namespace rtcheck::cli
