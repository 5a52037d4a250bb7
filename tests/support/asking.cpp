#include "tests/support/asking.hpp"

#include <stdexcept>

namespace rtcheck::test {
namespace {

authz::PolicyFiles one_file(const std::string& text) {
  return {.sources = {{.name = "test.rt", .text = text}}};
}

[[noreturn]] void give_up(const std::vector<Diagnostic>& diagnostics) {
  std::string report;
  for (const Diagnostic& diagnostic : diagnostics) {
    report += to_string(diagnostic);
  }
  throw std::runtime_error(report);
}

}  // namespace

std::unique_ptr<const authz::LoadedPolicy> load(const std::string& text) {
  std::vector<Diagnostic> diagnostics;
  auto loaded = load_policy(one_file(text), diagnostics);
  if (!loaded) {
    give_up(diagnostics);
  }
  return loaded;
}

std::vector<Diagnostic> diagnostics_of(const std::string& text) {
  std::vector<Diagnostic> diagnostics;
  load_policy(one_file(text), diagnostics);
  return diagnostics;
}

Answer Asked::answer(const std::string& role, const std::string& member, const With& with,
                     const Options& options) const {
  Answer answer = decider_.answer({.member = member, .with = with}, options,
                                  {.written_role = role, .tries_ground = by_ == By::any_means});
  if (answer.cause == Cause::internal_error) {
    give_up(answer.diagnostics);
  }
  return answer;
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) {
    result += text;
  }
  return result;
}

}  // namespace rtcheck::test
