#include "authz/command/trust/commands.hpp"

#include <fmt/core.h>

#include "authz/command/shared/input.hpp"
#include "authz/library/json/answer_json.hpp"
#include "authz/library/proof_file/check_proof.hpp"
#include "authz/support/format_error.hpp"
#include "authz/support/json/json_value.hpp"
#include "engine/text/encoding.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::cli {
namespace {

std::pair<std::string_view, ExitStatus> outcome_of(authz::ProofReport::Verdict verdict) {
  switch (verdict) {
    case authz::ProofReport::Verdict::valid: return {"valid", ExitStatus::success};
    case authz::ProofReport::Verdict::unknown: return {"unknown", ExitStatus::unknown};
    case authz::ProofReport::Verdict::invalid: break;
  }
  return {"invalid", ExitStatus::deny};
}

/// The proof's author chose the values, the time among them, so the reader must see them.
std::string claim_text(const authz::ProofReport& report) {
  std::string text = fmt::format("{} is in {}\n", policy::principal_text(report.member),
                                 engine::printable(report.role));
  std::vector<authz::NamedValue> values = report.with;
  for (auto& [name, literal] : values) {
    if (const std::optional<engine::Integer> number = engine::Integer::parse(literal)) {
      literal = authz::clock_text(name, number->to_int64().value_or(-1)).value_or(literal);
    }
  }
  if (!values.empty()) {
    text += fmt::format("  with {}\n", authz::values_text(values));
  }
  if (report.credentials_at) {
    text += fmt::format("  with credentials as of {}\n", authz::time_text(*report.credentials_at));
  }
  return text;
}

}  // namespace

ExitStatus run_command(CheckProof /*unused*/, const Invocation& invocation) {
  const Source proof = read_source(invocation.files.front());
  const PolicyInput input({invocation.files.begin() + 1, invocation.files.end()}, invocation.trust,
                          PolicyInput::Digest::wanted);
  authz::ProofReport report;
  try {
    report = check_proof(authz::with_plain_spaces(engine::decoded(proof.text)), *input.whole,
                         input.digest, invocation.options.budget);
  } catch (const authz::FormatError& format_error) {
    throw InputError({format_error.in(proof.name)});
  }
  const auto [verdict, status] = outcome_of(report.verdict);
  if (!invocation.wants_json) {
    print_verdict(verdict, status);
    print(status == ExitStatus::success ? claim_text(report)
                                        : engine::printable(report.reason) + '\n');
    return status;
  }
  print_object(
      [&](authz::JsonWriter& writer) {
        writer.field("verdict", verdict);
        writer.field_if_any("reason", report.reason);
        if (status == ExitStatus::success) {
          writer.field("role", report.role);
          writer.field("member", report.member);
          write_values(writer, "with", report.with);
          if (report.credentials_at) {
            writer.field("credentials_at", *report.credentials_at);
          }
        }
      },
      input.warnings);
  return status;
}

}  // namespace rtcheck::cli
