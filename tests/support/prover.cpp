#include "tests/support/prover.hpp"

#include "authz/library/load/add_tokens.hpp"
#include "authz/library/proof_file/write_proof.hpp"
#include "authz/support/format_error.hpp"

namespace rtcheck::test {
namespace {

std::vector<Source> as_sources(const std::vector<std::string>& files) {
  std::vector<Source> sources;
  sources.reserve(files.size());
  for (const std::string& text : files) {
    sources.push_back({.name = "f", .text = text});
  }
  return sources;
}

std::unique_ptr<const authz::LoadedPolicy> load_files(const std::vector<std::string>& files) {
  std::vector<Diagnostic> diagnostics;
  auto loaded = authz::load_policy({.sources = as_sources(files)}, diagnostics);
  return loaded ? std::move(loaded) : throw std::runtime_error(to_string(diagnostics.front()));
}

}  // namespace

Prover::Prover(const std::vector<std::string>& files)
    : digest_(as_sources(files)), decider_(load_files(files)) {}

Answer Prover::prove(const std::string& role, const Request& request, std::string& proof,
                     const Options& options) const {
  const std::function<void(const authz::Permit&)> keep = [&](const authz::Permit& permit) {
    proof = proof_json(permit, role, digest_);
  };
  Answer answer = decider_.answer(request, options, {.written_role = role, .witness = &keep});
  if (answer.verdict == Verdict::error || answer.cause == Cause::internal_error) {
    throw std::runtime_error(to_string(answer.diagnostics.back()));
  }
  return answer;
}

std::string Prover::proof_of(const std::string& role, const Request& request) const {
  std::string proof;
  return prove(role, request, proof) ? proof : throw std::runtime_error("it is not permitted");
}

std::string Prover::check(const std::string& proof, const std::vector<std::string>& tokens,
                          std::uint64_t budget) const {
  authz::TokenVerifier verifier;
  std::vector<authz::NamedToken> own;
  own.reserve(tokens.size());
  for (const std::string& token : tokens) {
    own.push_back({.name = "own", .token = verifier.verify(token)});
  }
  std::vector<Diagnostic> diagnostics;
  const auto whole = own.empty() ? nullptr : add_tokens(decider_.loaded(), own, diagnostics);
  try {
    using Judgement = authz::ProofReport::Verdict;
    const authz::ProofReport report =
        check_proof(proof, whole ? *whole : decider_.loaded(), digest_, budget);
    if (report.verdict == Judgement::valid) {
      return "valid";
    }
    return (report.verdict == Judgement::invalid ? "invalid: " : "unknown: ") + report.reason;
  } catch (const authz::FormatError& refusal) {
    return std::string("error: ") + refusal.what();
  }
}

}  // namespace rtcheck::test
