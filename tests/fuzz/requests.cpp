#include <fmt/format.h>

#include "authz/audit/expectations/expectation.hpp"
#include "authz/library/proof_file/check_proof.hpp"
#include "authz/service/endpoints/authzen_request.hpp"
#include "authz/service/http/message.hpp"
#include "authz/support/format_error.hpp"
#include "authz/support/input_error.hpp"
#include "authz/support/json/request_json.hpp"
#include "authz/support/policy_files.hpp"
#include "policy/syntax/parser.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/asking.hpp"
#include "tests/support/folders.hpp"
#include "tests/support/issuer.hpp"

// What a requester can send to a policy that they did not write.
namespace rtcheck::fuzz {
namespace {

struct Fixed {
  Fixed() {
    files.add(test::fuzz_folder() / "policy.rt", authz::PolicyFiles::Kind::policy);
    const std::string& text = files.sources.at(0).text;
    plain = std::make_unique<authz::Decider>(test::load(text));
    trusting = std::make_unique<authz::Decider>(test::load(text + issuer.named("Uni")));
  }

  test::Issuer issuer;
  authz::PolicyFiles files;
  std::unique_ptr<const authz::Decider> plain;
  std::unique_ptr<const authz::Decider> trusting;
};

const Fixed& fixed() {
  static const Fixed once;
  return once;
}

Answer ask(const authz::Decider& decider, const Request& request,
           const authz::Extras& extras = {}) {
  Answer answer =
      decider.answer(request, {.explain = Explain::fully, .budget = fuzzing_budget}, extras);
  require_no_internal_error(answer);
  require(!answer || request.member != "Mallory" || request.role == "banned" || extras.written_role,
          "one who is banned from everything got a permit");
  return answer;
}

void ask_as_authzen(std::string_view input) {
  authz::JsonReader reader;
  const auto parsed = reader.read(input);
  if (const auto* body = std::get_if<authz::JsonValue>(&parsed)) {
    try {
      ask(*fixed().plain, service::read_access_request(service::Entities::in(*body, {})).request);
    } catch (const http::Error& refusal) {
      require(*refusal.what() != '\0', "a refusal has no message");
    }
  }
}

std::vector<audit::Expectation> expectations_in(std::string text) {
  return audit::read_expectations({{.name = "fuzz", .text = std::move(text)}}, *fixed().plain);
}

}  // namespace

void requests(std::string_view input) {
  const authz::Decider& decider = *fixed().plain;
  if (Request request; !authz::RequestReader().read(input, request)) {
    ask(decider, request);
  }
  ask_as_authzen(input);
  ask(decider, {.member = "Ann"}, {.written_role = input});
  for (const char* name : {"amount", "tags", "now"}) {
    ask(decider, {.owner = "Acme",
                  .role = "pay",
                  .member = "Ann",
                  .with = {{name, Text{std::string(input)}}}});
  }
  try {
    for (const audit::Expectation& expectation : expectations_in(std::string(input))) {
      ask(decider, expectation.example.request, {.written_role = expectation.example.role});
    }
  } catch (const authz::InputError& error) {
    require(!error.diagnostics.empty(), "a refusal has no message");
  }
}

void credentials(std::string_view input) {
  const test::Issuer& issuer = fixed().issuer;
  const std::string header =
      fmt::format(R"({{"alg":"EdDSA","typ":"rt+jwt","jwk":{}}})", issuer.key.public_key().jwk());
  std::vector<std::string> tokens{std::string(input), issuer.says(std::string(input))};
  if (input.starts_with('{')) {
    tokens.push_back(compact_jws(header, input, issuer.key));
    tokens.push_back(compact_jws(input, "{}", issuer.key));
  }
  for (const std::string& token : tokens) {
    Request request{.owner = "Acme", .role = "discount", .member = "Eve", .credentials = {token}};
    if (ask(*fixed().trusting, request).verdict != Verdict::error) {
      request.role = "spender";
      require(!ask(*fixed().trusting, request), "a credential spoke for another owner");
    }
  }
}

void proofs(std::string_view input) {
  authz::ProofReport report;
  try {
    report = check_proof(input, fixed().plain->loaded(), authz::PolicyDigest(fixed().files.sources),
                         fuzzing_budget);
  } catch (const authz::FormatError&) {
    return;
  }
  if (report.verdict == authz::ProofReport::Verdict::valid) {
    const audit::Example shown =
        expectations_in(
            fmt::format("permit {} {} {} {}", report.role, policy::principal_literal(report.member),
                        report.with.empty() ? "" : "with", authz::values_text(report.with)))
            .at(0)
            .example;
    require(
        ask(*fixed().plain, shown.request, {.written_role = shown.role}).verdict != Verdict::deny,
        "a proof of what is denied is valid");
  }
}

}  // namespace rtcheck::fuzz
