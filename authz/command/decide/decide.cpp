#include "authz/command/decide/decide.hpp"

#include "authz/command/decide/batch.hpp"
#include "authz/command/shared/input.hpp"
#include "authz/command/shared/output_file.hpp"
#include "authz/library/load/add_tokens.hpp"
#include "authz/library/proof_file/check_proof.hpp"
#include "authz/library/proof_file/write_proof.hpp"
#include "engine/text/misplaced.hpp"

namespace rtcheck::cli {
namespace {

void require_room_for_proof(const std::string& path) {
  if (path == "-") {
    throw InputError("the proof cannot go to standard output, which starts with the verdict",
                     "name a file");
  }
  require_replaceable(path, "--proof", "a proof", engine::holds_proof);
}

/// Tokens are added here, and not through the request, so that messages can name their files.
authz::Decider decider_for(const DecideOne& one, const PolicyInput& input,
                           std::vector<Diagnostic>& warnings) {
  if (one.presented.empty()) {
    return authz::Decider(input.whole);
  }
  authz::TokenVerifier verifier;
  auto extended = add_tokens(*input.whole, read_token_files(one.presented, verifier), warnings);
  if (!extended) {
    throw InputError(std::move(warnings));
  }
  return authz::Decider(std::move(extended), nullptr);
}

/// Checks the proof before writing it, as a verifier who has only the policy would.
void write_proof(const std::string& path, const std::string& proof, const PolicyInput& input,
                 const Options& options) {
  const authz::ProofReport report =
      check_proof(proof, *input.own, input.digest, std::max(options.budget, default_budget));
  if (report.verdict != authz::ProofReport::Verdict::valid) {
    throw InputError("the permit has no proof that stands alone: " + report.reason,
                     "without --proof the request is permitted");
  }
  replace_file(path, proof);
}

}  // namespace

ExitStatus run_command(const DecideOne& one, const Invocation& invocation) {
  if (one.proof_file) {
    require_room_for_proof(*one.proof_file);
  }
  const PolicyInput input(
      invocation.files, invocation.trust,
      one.proof_file ? PolicyInput::Digest::wanted : PolicyInput::Digest::unwanted);
  std::vector<Diagnostic> warnings;
  const authz::Decider decider = decider_for(one, input, warnings);
  std::string proof;
  const std::function<void(const authz::Permit&)> keep_proof = [&](const authz::Permit& permit) {
    proof = proof_json(permit, one.role, input.digest);
  };
  authz::Decision decision;
  decision.answer =
      decider.answer({.member = one.member, .with = invocation.parameters}, invocation.options,
                     {.written_role = one.role,
                      .chain = &decision.chain,
                      .witness = one.proof_file ? &keep_proof : nullptr});
  decision.answer.diagnostics.insert(decision.answer.diagnostics.begin(), warnings.begin(),
                                     warnings.end());
  if (one.proof_file && decision.answer) {
    write_proof(*one.proof_file, proof, input, invocation.options);
  } else if (one.proof_file && decision.answer.verdict != Verdict::error) {
    decision.answer.diagnostics.push_back({.severity = Severity::warning,
                                           .message = "no proof was written",
                                           .hint = "only a permit has one"});
  }
  return print_decision(decision, invocation.wants_json);
}

ExitStatus run_command(const DecideBatch& batch, const Invocation& invocation) {
  const authz::Decider decider(PolicyInput(invocation.files, invocation.trust).whole);
  return decide_batch(
      decider,
      batch.file == "-" ? authz::InputFile::standard_input() : authz::InputFile(batch.file),
      invocation.options);
}

}  // namespace rtcheck::cli
