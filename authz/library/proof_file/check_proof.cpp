#include "authz/library/proof_file/check_proof.hpp"

#include <fmt/core.h>
#include <algorithm>

#include "authz/checker/checker.hpp"
#include "authz/library/decide/parameters.hpp"
#include "authz/library/decide/validity_filter.hpp"
#include "authz/library/decide/written_role.hpp"
#include "authz/library/load/add_tokens.hpp"
#include "authz/library/proof_file/absences.hpp"
#include "authz/library/proof_file/read_steps.hpp"
#include "authz/library/proof_file/write_proof.hpp"
#include "authz/support/diagnostics.hpp"
#include "authz/support/format_error.hpp"
#include "authz/support/json/request_json.hpp"
#include "engine/text/source_line.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::authz {
namespace {

void refuse_errors(const std::vector<Diagnostic>& diagnostics) {
  if (const auto error = std::ranges::find(diagnostics, Severity::error, &Diagnostic::severity);
      error != diagnostics.end()) {
    throw FormatError(one_line(*error), "");
  }
}

LoadedPolicy with_credentials_of(const JsonFields& document, const LoadedPolicy& loaded,
                                 std::vector<const LoadedCredential*>& credentials) {
  TokenVerifier verifier;
  std::vector<NamedToken> tokens;
  std::vector<Diagnostic> diagnostics;
  for (const std::string& compact : document.texts("credentials")) {
    const std::string name = fmt::format("credential {}", tokens.size() + 1);
    try {
      tokens.push_back({.name = name, .token = verifier.verify(compact)});
    } catch (const FormatError& format_error) {
      refuse_errors({format_error.in(name)});
    }
    if (tokens.back().token->claims.kind != Claims::Kind::credential) {
      document.refuse("has a revocation list among its credentials");
    }
  }
  if (tokens.empty()) {
    return loaded;
  }
  const auto extended = add_tokens(loaded, tokens, diagnostics);
  refuse_errors(diagnostics);
  for (const LoadedCredential& credential : extended->credentials.layers.back()->credentials) {
    credentials.push_back(&credential);
  }
  return *extended;
}

Request parameters_in(const JsonFields& asked) {
  asked.allow_only({"role", "member", "with", "with_text", "credentials_at"});
  Request request;
  if (const std::optional<Diagnostic> error = read_parameters(asked.get("with"), request)) {
    refuse_errors({*error});
  }
  for (const JsonValue& given : asked.has("with_text") ? asked.object("with_text").whole().children
                                                       : std::span<const JsonValue>()) {
    if (!request.with
             .emplace(given.key, Text{std::string(asked.object("with_text").text(given.key))})
             .second) {
      asked.refuse("gives a parameter twice");
    }
  }
  return request;
}

policy::Formula role_in(const JsonFields& asked, policy::Policy& checked) {
  std::vector<Diagnostic> diagnostics;
  std::optional<policy::Formula> role =
      read_written_role(asked.text("role"), checked, checked.pool, diagnostics);
  refuse_errors(diagnostics);
  if (!role) {
    asked.refuse("asks for no role");
  }
  return std::move(*role);
}

/// The proof's `credentials_at`, or nullopt if credentials are validated at `now`. A separate time
/// is allowed only when `now` is at its declared default.
std::optional<std::int64_t> credentials_time_in(const JsonFields& asked,
                                                const policy::Policy& checked,
                                                const Question& question) {
  if (!asked.has("credentials_at")) {
    return std::nullopt;
  }
  if (!checked.fixes_clock() || question.parameters[index_of(checked.clock())] !=
                                    checked.names->parameters[checked.clock()].fallback) {
    asked.refuse(R"(has "credentials_at", though `now` is not at a declared default)");
  }
  return asked.number(asked.get("credentials_at"), latest_time);
}

ProofReport judge(const Proof& proof, const Question& question, const LoadedPolicy& loaded,
                  std::uint64_t budget) {
  using Verdict = ProofReport::Verdict;
  if (const std::optional<Rejection> rejection = Checker(loaded.checked).check(proof, question)) {
    return {.verdict = rejection->is_over_budget ? Verdict::unknown : Verdict::invalid,
            .reason = rejection->step == engine::none<ProofStepId>
                          ? std::string(rejection->reason)
                          : fmt::format("step {}: {}", 1 + engine::index_of(rejection->step),
                                        rejection->reason)};
  }
  if (const auto absence = confirm_absences(proof, question, loaded, {.steps = budget})) {
    return {.verdict = absence->is_false ? Verdict::invalid : Verdict::unknown,
            .reason = fmt::format("step {} assumes that `{}` does not hold, {}",
                                  1 + engine::index_of(absence->step), absence->formula,
                                  absence->finding)};
  }
  return {.verdict = Verdict::valid};
}

/// Throws a FormatError for any defect that is found before the steps are replayed.
ProofReport check_document(const JsonFields& document, const LoadedPolicy& base,
                           const PolicyDigest& digest, std::uint64_t budget) {
  document.allow_only({"format", "version", "policy_sha256", "request", "credentials", "steps"});
  if (document.text("policy_sha256") != digest.whole) {
    document.refuse("is for another policy; this one has the SHA-256 " + digest.whole);
  }
  std::vector<const LoadedCredential*> credentials;
  LoadedPolicy loaded = with_credentials_of(document, base, credentials);
  policy::Policy& checked = loaded.checked;
  const Proof proof = read_steps(document, StatementNames(loaded, digest, credentials), checked);

  const JsonFields asked = document.object("request");
  const policy::Formula role = role_in(asked, checked);
  ParameterValues parameters(checked);
  ValidityFilter validity(loaded);
  std::vector<Diagnostic> diagnostics;
  const Question question{
      .role = &role,
      .member = checked.canonical(checked.pool.string(asked.text("member"))),
      .parameters = parameters.bind(parameters_in(asked), checked.pool, diagnostics),
      .pool = &checked.pool,
      .filter = &validity,
      .budget = budget};
  parameters.check_list_items(role, checked.pool, diagnostics);
  refuse_errors(diagnostics);
  const std::optional<std::int64_t> recorded = credentials_time_in(asked, checked, question);
  if (!loaded.credentials.layers.empty()) {
    validity.begin(recorded ? *recorded : parameters.credentials_time(checked.pool));
  }
  ProofReport report = judge(proof, question, loaded, budget);
  if (report.verdict == ProofReport::Verdict::valid) {
    // Normalised, since a comment in the role's text could pass for another role.
    report.role = std::string(engine::trimmed(engine::on_one_line(asked.text("role"))));
    report.member = asked.text("member");
    if (!loaded.credentials.layers.empty()) {
      report.credentials_at = recorded ? recorded : parameters.time_beside_default();
    }
    BoundParameters bound(checked, question);
    report.with = std::move(bound.typed);
    std::ranges::move(bound.as_text, std::back_inserter(report.with));
  }
  return report;
}

}  // namespace

ProofReport check_proof(std::string_view text, const LoadedPolicy& loaded,
                        const PolicyDigest& digest, std::uint64_t budget) {
  JsonReader reader;
  const auto document = JsonFields::parse(reader, text, "the proof",
                                          "name a file that `--proof` wrote, and then the policy");
  if (document.text("format") != proof_format) {
    document.refuse("is in another format");
  }
  if (const std::int64_t version =
          document.number(document.get("version"), std::numeric_limits<std::int32_t>::max());
      version != proof_version) {
    throw FormatError(fmt::format("the proof has the format version {}", version),
                      fmt::format("this rtcheck reads version {}", proof_version));
  }
  try {
    return check_document(document, loaded, digest, budget);
  } catch (const FormatError& format_error) {
    return {.reason = format_error.what()};
  }
}

}  // namespace rtcheck::authz
