#include <cstring>

#include "tests/fuzz/targets.hpp"
#include "tests/naive/print.hpp"
#include "tests/support/scenario.hpp"

namespace rtcheck::fuzz {

// The first word chooses the generator and the parameters, and each further one is a statement.
void evaluation(std::string_view input) {
  constexpr std::size_t max_words = 20;
  constexpr std::array generators{naive::generate_policy, naive::generate_mostly_plain,
                                  naive::generate_puzzle};
  std::vector<std::uint32_t> words(std::min(max_words, input.size() / sizeof(std::uint32_t)));
  if (words.empty()) {
    return;
  }
  std::memcpy(words.data(), input.data(), words.size() * sizeof(std::uint32_t));
  const naive::Policy policy =
      generators.at(words[0] % generators.size())({words.begin() + 1, words.end()});
  const naive::Values parameters = naive::generate_parameters(words[0]);
  const naive::Model model = naive::evaluate(policy, parameters);
  const std::string text = naive::text_of(policy);
  const authz::Decider decider(test::load(text));
  static const std::vector<test::Probe> probes = test::all_probes();
  constexpr std::size_t stride = 7;
  for (std::size_t i = words[0] % stride; i < probes.size(); i += stride) {
    const test::Probe& probe = probes[i];
    const std::string role = probe.role_text();
    for (const bool tries_ground : {true, false}) {
      const Answer answer = decider.answer(
          {.member = probe.member_text(), .with = test::request_values(parameters)},
          {.budget = fuzzing_budget}, {.written_role = role, .tries_ground = tries_ground});
      require_no_internal_error(answer);
      if (answer.cause == Cause::budget) {
        return;
      }
      if (answer.verdict != probe.truth_in(model)) {
        throw std::logic_error(text + role + ' ' + probe.member_text() +
                               " is not the naive verdict");
      }
    }
  }
}

}  // namespace rtcheck::fuzz
