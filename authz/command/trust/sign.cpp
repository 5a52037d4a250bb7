#include "authz/command/trust/commands.hpp"

#include <algorithm>
#include <filesystem>

#include "authz/command/shared/input.hpp"
#include "authz/command/trust/key_files.hpp"
#include "authz/library/json/token_json.hpp"
#include "authz/library/load/add_tokens.hpp"
#include "authz/support/diagnostics.hpp"
#include "authz/support/format_error.hpp"
#include "engine/text/encoding.hpp"
#include "engine/text/unicode.hpp"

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

/// RFC 7519 wants a name with a colon to be a URI.
void warn_of_odd_audiences(const authz::Claims& claims, std::vector<Diagnostic>& warnings) {
  const auto fits_uri = [](unsigned char c) {
    return c > ' ' && c < 0x7F &&
           std::string_view(R"("<>\^`{|})").find(static_cast<char>(c)) == std::string_view::npos;
  };
  for (const std::string& name : claims.audiences) {
    const std::string scheme = engine::ascii_lower(name.substr(0, name.find(':')));
    const bool is_uri =
        !scheme.empty() && scheme[0] >= 'a' && std::ranges::all_of(name, fits_uri) &&
        scheme.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789+-.") == std::string::npos;
    if (scheme.size() < name.size() && !is_uri) {
      warnings.push_back({.severity = Severity::warning,
                          .message = fmt::format("the audience `{}` has a colon, but is no URI",
                                                 engine::printable(name)),
                          .hint = "other readers of tokens may refuse it"});
    }
  }
}

}  // namespace

ExitStatus run_command(const Sign& sign, const Invocation& invocation) {
  require_usable_names(sign.claims);
  const authz::PrivateKey key = read_private_key(read_source(sign.key), invocation);
  authz::Claims claims = sign.claims;
  std::vector<Diagnostic> warnings;
  warn_of_odd_audiences(claims, warnings);
  if (claims.kind == authz::Claims::Kind::credential) {
    claims.statements = checked_statements(sign, key.public_key(), invocation, warnings);
  }
  std::shared_ptr<const authz::Token> token;
  try {
    // Nothing is printed that a reader would refuse.
    token = authz::TokenVerifier().verify(sign_token(claims, key));
  } catch (const authz::FormatError& format_error) {
    throw InputError(format_error.what(), format_error.hint);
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
