// Asks examples/policy.rt whether Charlie may use the mail service.
#include <iostream>
#include <rtcheck/rtcheck.hpp>

int main() {
  const auto policy = rtcheck::Policy::load({"examples/policy.rt"});
  for (const rtcheck::Diagnostic& diagnostic : policy.diagnostics()) {
    std::cerr << to_string(diagnostic);
  }

  const rtcheck::Answer answer =
      policy.decide({.owner = "Email", .role = "Permit", .member = "Charlie"},
                    {.explain = rtcheck::Explain::briefly});
  std::cout << to_string(answer.verdict) << '\n' << answer.explanation;
  return answer ? 0 : 1;
}
