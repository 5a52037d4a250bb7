#include "authz/cli/trust/commands.hpp"

#include <algorithm>
#include <filesystem>

#include "authz/cli/shared/input.hpp"
#include "authz/cli/trust/key_files.hpp"
#include "authz/credentials/add_tokens.hpp"
#include "authz/json/token_json.hpp"
#include "authz/load/diagnostics.hpp"
#include "authz/load/refusal.hpp"
#include "engine/source/encoding.hpp"

namespace rtcheck::cli {
namespace {

std::string checked_statements(const Sign& sign, const authz::PublicKey& key,
                               const Invocation& invocation, std::vector<Diagnostic>& diagnostics) {
  const Source statements = read_source(invocation.files.front());
  const auto relying = sign.policy.empty() ? nullptr : PolicyInput(sign.policy, {}).own;
  check_before_signing(statements, key, relying.get(), diagnostics);
  if (authz::has_error(diagnostics)) {
    throw InputError(std::move(diagnostics));
  }
  if (sign.claims.issued_at >= sign.claims.expires) {
    diagnostics.push_back({.severity = Severity::warning,
                           .message = "the credential has expired already",
                           .hint = "give --expires a later time"});
  }
  return engine::decoded(statements.text);
}

void require_usable_names(const authz::Claims& claims) {
  const auto is_usable = [](const std::string& name) {
    return !name.empty() && engine::is_valid_utf8(name);
  };
  if (!std::ranges::all_of(claims.revoked, is_usable) ||
      !std::ranges::all_of(claims.audiences, is_usable) ||
      (claims.revoked.empty() && !is_usable(claims.id))) {
    throw InputError("an id or an audience is empty, or is not UTF-8", "check the arguments");
  }
  for (const std::string& id : claims.revoked) {
    if (std::error_code ignored;
        (id.ends_with(".jwt") || id.ends_with(".jws")) && std::filesystem::exists(id, ignored)) {
      throw InputError("--revoke takes a credential's id, not its file",
                       "`rtcheck inspect` shows the id");
    }
  }
}

}  // namespace

ExitStatus run_command(const Sign& sign, const Invocation& invocation) {
  require_usable_names(sign.claims);
  const authz::PrivateKey key = read_private_key(read_source(sign.key), invocation);
  authz::Claims claims = sign.claims;
  std::vector<Diagnostic> warnings;
  if (claims.kind == authz::Claims::Kind::credential) {
    claims.statements = checked_statements(sign, key.public_key(), invocation, warnings);
  }
  std::shared_ptr<const authz::Token> token;
  try {
    // Nothing is printed that a reader would refuse.
    token = authz::TokenVerifier().verify(sign_token(claims, key));
  } catch (const authz::Refusal& refusal) {
    throw InputError(refusal.what(), refusal.hint);
  }
  print_diagnostics(warnings);
  if (invocation.wants_json) {
    print_object(
        [&](authz::JsonWriter& writer) {
          writer.field("token", token->compact);
          write_token(writer, *token);
        },
        warnings);
  } else {
    print(token->compact + '\n');
  }
  return ExitStatus::success;
}

}  // namespace rtcheck::cli
