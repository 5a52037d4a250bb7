#include "authz/command/trust/commands.hpp"

#include <fmt/core.h>
#include <filesystem>

#include "authz/command/shared/input.hpp"
#include "authz/command/trust/key_files.hpp"
#include "authz/library/credentials/token_files.hpp"
#include "authz/library/json/token_json.hpp"
#include "authz/support/format_error.hpp"
#include "engine/text/encoding.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::cli {
namespace {

struct Inspected {
  std::string file;
  std::variant<authz::PublicKey, std::shared_ptr<const authz::Token>> content;
};

authz::PublicKey key_in(const Source& pem, const Invocation& invocation) {
  try {
    const std::optional<authz::PublicKey> key =
        authz::public_key_from_pem(engine::decoded(pem.text));
    return key ? *key : read_private_key(pem, invocation).public_key();
  } catch (const authz::FormatError& format_error) {
    throw InputError({format_error.in(pem.name)});
  }
}

std::vector<Inspected> inspect_files(const Invocation& invocation) {
  std::vector<Inspected> items;
  std::vector<Diagnostic> errors;
  authz::TokenVerifier verifier;
  for (const std::string& path : invocation.files) {
    std::vector<authz::NamedToken> tokens;
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
      tokens = read_token_files({path}, verifier);
    } else if (const Source file = read_source(path);
               engine::decoded(file.text).find("-----BEGIN ") != std::string::npos) {
      items.push_back({.file = file.name, .content = key_in(file, invocation)});
    } else {
      tokens = read_tokens({.sources = {file}}, verifier, errors);
    }
    for (const auto& [name, token] : tokens) {
      items.push_back({.file = name, .content = token});
    }
  }
  if (!errors.empty()) {
    throw InputError(std::move(errors));
  }
  return items;
}

void print_row(std::string_view label, std::string_view value) {
  print(fmt::format("  {:<12}{}\n", label, engine::printable(value)));
}

void print_token(const authz::Token& token) {
  const authz::Claims& claims = token.claims;
  print_row("signed by", fmt::format("key:{} ({})", token.signer, token.algorithm));
  if (claims.issued_at) {
    print_row("issued", authz::time_text(*claims.issued_at));
  }
  for (const std::string& id : claims.revoked) {
    print_row("revokes", engine::quoted(id));
  }
  if (claims.kind == authz::Claims::Kind::revocations) {
    return;
  }
  print_row("id", engine::quoted(claims.id));
  if (claims.not_before) {
    print_row("not before", authz::time_text(*claims.not_before));
  }
  print_row("expires", authz::time_text(claims.expires) +
                           (claims.expires <= std::time(nullptr) ? " (expired)" : ""));
  for (const std::string& audience : claims.audiences) {
    print_row("audience", engine::quoted(audience));
  }
  const std::string text = engine::decoded(claims.statements);
  const std::string_view statements = engine::trimmed(text);
  for (std::string_view label = "says"; const auto line : std::views::split(statements, '\n')) {
    print_row(std::exchange(label, ""), {line.begin(), line.end()});
  }
}

void print_item(const Inspected& item) {
  if (const auto* key = std::get_if<authz::PublicKey>(&item.content)) {
    print(fmt::format("key {}\n", engine::printable(item.file)));
    print_row("thumbprint", key->thumbprint());
    print_row("algorithm", key->algorithm());
    return;
  }
  const authz::Token& token = *std::get<1>(item.content);
  print(fmt::format(
      "{} {}\n",
      token.claims.kind == authz::Claims::Kind::credential ? "credential" : "revocations",
      engine::printable(item.file)));
  print_token(token);
}

}  // namespace

ExitStatus run_command(Inspect /*unused*/, const Invocation& invocation) {
  for (const Inspected& item : inspect_files(invocation)) {
    if (!invocation.wants_json) {
      print_item(item);
      continue;
    }
    print_object([&](authz::JsonWriter& writer) {
      writer.field("file", item.file);
      if (const auto* key = std::get_if<authz::PublicKey>(&item.content)) {
        write_key(writer, *key);
      } else {
        write_token(writer, *std::get<1>(item.content));
      }
    });
  }
  return ExitStatus::success;
}

}  // namespace rtcheck::cli
