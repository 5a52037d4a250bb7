#include "authz/library/load/add_tokens.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "authz/support/diagnostics.hpp"
#include "engine/text/source_line.hpp"
#include "policy/load/extension.hpp"

namespace rtcheck::authz {
namespace {

constexpr std::size_t max_diagnostics = 50;

void check_audience(const NamedToken& named, const std::optional<std::string>& audience,
                    std::vector<Diagnostic>& diagnostics) {
  const std::vector<std::string>& meant = named.token->claims.audiences;
  if (!meant.empty() && (!audience || std::ranges::find(meant, *audience) == meant.end())) {
    diagnostics.push_back(
        {.message = fmt::format("the credential is meant for the audience {}",
                                engine::on_one_line(engine::quoted(meant.front()))),
         .hint = audience
                     ? fmt::format("this one is {}", engine::on_one_line(engine::quoted(*audience)))
                     : "if that is you, say so with --audience",
         .file = named.name});
  }
}

/// Nullopt if there is any error.
std::optional<LoadedPolicy> finish(policy::Extension extension, engine::Diagnostics& found,
                                   const LoadedPolicy& base, std::vector<Diagnostic>& diagnostics) {
  if (found.error_count() > 0) {
    publish(std::move(found).first(max_diagnostics), extension.sources(), diagnostics);
    return std::nullopt;
  }
  auto [checked, compiled] = std::move(extension).finish(base.compiled);
  publish(std::move(found).first(max_diagnostics), *checked.sources, diagnostics);
  if (has_error(diagnostics)) {
    return std::nullopt;
  }
  return LoadedPolicy{.checked = std::move(checked),
                      .compiled = std::move(compiled),
                      .credentials = base.credentials};
}

}  // namespace

std::unique_ptr<const LoadedPolicy> add_tokens(const LoadedPolicy& base,
                                               std::span<const NamedToken> tokens,
                                               std::vector<Diagnostic>& diagnostics) {
  engine::Diagnostics found;
  policy::Extension extension(base.checked, policy::Extension::Naming::by_policy, found);
  auto layer = std::make_shared<CredentialLayer>();
  for (const NamedToken& named : tokens) {
    const Claims& claims = named.token->claims;
    const engine::Value issuer = extension.issuer(named.token->signer);
    check_audience(named, base.credentials.audience, diagnostics);
    for (const std::string& id : claims.revoked) {
      layer->revoked.emplace(issuer, extension.pool().string(id));
      if (policy::is_key_name(extension.pool().text(issuer))) {
        layer->nameless_lists.try_emplace(extension.pool().string(id), named.name);
      }
    }
    if (claims.kind == Claims::Kind::credential) {
      layer->credentials.push_back({.source = named,
                                    .issuer = issuer,
                                    .id = extension.pool().string(claims.id),
                                    .first = extension.next_id()});
      extension.read({.name = named.name, .bytes = claims.statements}, issuer);
    }
  }
  std::optional<LoadedPolicy> extended = finish(std::move(extension), found, base, diagnostics);
  if (!extended) {
    return nullptr;
  }
  extended->credentials.layers.push_back(std::move(layer));
  return std::make_unique<const LoadedPolicy>(std::move(*extended));
}

void check_before_signing(const Source& statements, const PublicKey& key,
                          const LoadedPolicy* relying, std::vector<Diagnostic>& diagnostics) {
  using policy::Extension;
  std::vector<Diagnostic> none;
  const auto empty = load_policy({.sources = {Source{}}}, none);
  const LoadedPolicy& base = relying != nullptr ? *relying : *empty;
  engine::Diagnostics found;
  Extension extension(
      base.checked,
      relying != nullptr ? Extension::Naming::by_policy : Extension::Naming::by_issuer, found);
  const policy::StatementId first = extension.next_id();
  extension.read({.name = statements.name, .bytes = statements.text},
                 extension.issuer(key.thumbprint()));
  if (extension.next_id() == first && found.error_count() == 0) {
    diagnostics.push_back({.message = "there is no statement to sign",
                           .hint = "write some, as in `Registrar.student <- Ann`",
                           .file = statements.name});
  }
  finish(std::move(extension), found, base, diagnostics);
}

}  // namespace rtcheck::authz
