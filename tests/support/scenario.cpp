#include "tests/support/scenario.hpp"

#include <algorithm>

#include "tests/naive/generate.hpp"
#include "tests/naive/print.hpp"

namespace rtcheck::test {
namespace {

rc::Gen<std::uint32_t> seeds() {
  return rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint32_t>()));
}

}  // namespace

std::string Probe::role_text() const {
  return naive::principal_name(owner) + '.' + naive::role_name(role) +
         (n ? "(n: " + std::to_string(*n) + ')' : "");
}

std::string Probe::member_text() const { return naive::principal_name(member); }

Verdict Probe::truth_in(const naive::Model& model) const {
  const auto is_in = [&](const naive::Memberships& set) {
    return n ? set.has(owner, role, member, *n) : set.has(owner, role, member);
  };
  if (is_in(model.certain)) {
    return Verdict::permit;
  }
  return is_in(model.possible) ? Verdict::unknown : Verdict::deny;
}

std::uint32_t draw_seed() { return *seeds(); }

std::size_t draw_below(std::size_t count) { return draw_seed() % count; }

Scenario Scenario::draw(decltype(&naive::generate_policy) generate) {
  constexpr int max_statements = 24;
  naive::Policy policy = generate(
      *rc::gen::resize(max_statements, rc::gen::container<std::vector<std::uint32_t>>(seeds())));
  naive::Values parameters = naive::generate_parameters(draw_seed());
  const std::string text = naive::text_of(policy);
  RC_LOG() << text << rc::toString(parameters) << '\n';
  const naive::Model model = naive::evaluate(policy, parameters);
  return {.policy = std::move(policy),
          .text = text,
          .parameters = std::move(parameters),
          .model = model};
}

Answer answer_or_discard(const Asked& ask, const Probe& probe, const With& with, Explain detail) {
  Answer answer = ask.answer(probe.role_text(), probe.member_text(), with,
                             {.explain = detail, .budget = quick_budget});
  RC_PRE(answer.steps < quick_budget);
  return answer;
}

With request_values(const naive::Values& parameters) {
  With with;
  for (const auto& [name, value] : parameters) {
    if (name == "who") {
      with[name] = naive::principal_name(value);
    } else {
      with[name] = name == "flag" ? Value(value != 0) : Value(value);
    }
  }
  return with;
}

std::vector<Probe> all_probes() {
  constexpr std::array asked{0, 1, 2, 3, 6};
  std::vector<Probe> probes;
  for (const int owner : asked) {
    for (const int member : asked) {
      for (int role = 0; role < naive::role_count; ++role) {
        probes.push_back({.owner = owner, .role = role, .member = member});
      }
      for (int n = 0; n <= naive::largest; ++n) {
        probes.push_back(
            {.owner = owner, .role = (owner + member + n) % 2, .member = member, .n = n});
      }
    }
  }
  return probes;
}

std::vector<Probe> draw_probes(const Scenario& scenario, std::size_t count) {
  std::vector<Probe> probes = all_probes();
  std::erase_if(probes, [&](const Probe& probe) {
    return !scenario.policy.empty() &&
           std::ranges::none_of(scenario.policy, [&](const naive::Statement& statement) {
             return statement.role == probe.role &&
                    (statement.owner.name == "?o" || statement.owner.constant == probe.owner);
           });
  });
  std::vector<Probe> drawn;
  while (drawn.size() < count) {
    drawn.push_back(probes[draw_below(probes.size())]);
  }
  return drawn;
}

void require_verdict(Verdict found, Verdict expected, const Probe& probe) {
  if (found != expected) {
    RC_FAIL(probe.role_text() + ' ' + probe.member_text() + ": " + std::string(to_string(found)) +
            ", not " + std::string(to_string(expected)));
  }
}

}  // namespace rtcheck::test
