#include "authz/library/decide/validity_filter.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "authz/library/credentials/token.hpp"
#include "engine/text/source_line.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::authz {

void ValidityFilter::begin(std::int64_t now) {
  now_ = now;
  evaluated_.clear();
  has_remarks_ = false;
}

ValidityFilter::Status ValidityFilter::status_of(const LoadedCredential& credential) const {
  const Claims& claims = credential.source.token->claims;
  if (loaded_.checked.keys->revoked.contains({credential.issuer, credential.id})) {
    return Status::revoked_by_policy;
  }
  if (std::ranges::any_of(loaded_.credentials.layers, [&](const auto& layer) {
        return layer->revoked.contains({credential.issuer, credential.id});
      })) {
    return Status::revoked_by_issuer;
  }
  if (now_ >= claims.expires) {
    return Status::expired;
  }
  return claims.not_before && now_ < *claims.not_before ? Status::early : Status::holds;
}

const std::string* ValidityFilter::nameless_list_with(const LoadedCredential& credential) const {
  for (const auto& layer : loaded_.credentials.layers) {
    if (const auto list = layer->nameless_lists.find(credential.id);
        list != layer->nameless_lists.end()) {
      return &list->second;
    }
  }
  return nullptr;
}

bool ValidityFilter::check(const LoadedCredential& credential) {
  evaluated_.insert(&credential);
  const bool holds = status_of(credential) == Status::holds;
  has_remarks_ |= !holds || nameless_list_with(credential) != nullptr;
  return holds;
}

bool ValidityFilter::admits(engine::Origin origin) {
  const LoadedCredential* credential =
      loaded_.credentials.source_of(static_cast<policy::StatementId>(origin));
  if (credential == nullptr) {
    throw std::logic_error("a filtered statement comes from no credential");
  }
  return check(*credential);
}

bool ValidityFilter::has_admitted(engine::Origin origin) const {
  const LoadedCredential* credential =
      loaded_.credentials.source_of(static_cast<policy::StatementId>(origin));
  return evaluated_.contains(credential) && status_of(*credential) == Status::holds;
}

void ValidityFilter::check_latest() {
  for (const LoadedCredential& credential : loaded_.credentials.layers.back()->credentials) {
    check(credential);
  }
}

std::vector<const LoadedCredential*> ValidityFilter::evaluated(bool holding) const {
  std::vector<const LoadedCredential*> chosen;
  std::ranges::copy_if(evaluated_, std::back_inserter(chosen),
                       [&](const LoadedCredential* credential) {
                         return (status_of(*credential) == Status::holds) == holding;
                       });
  std::ranges::sort(chosen, {}, [](const LoadedCredential* credential) {
    return std::tie(credential->first, credential->source.name);
  });
  return chosen;
}

std::vector<const LoadedCredential*> ValidityFilter::admitted() const { return evaluated(true); }

std::string ValidityFilter::reason_for(const LoadedCredential& invalid) const {
  const Claims& claims = invalid.source.token->claims;
  switch (status_of(invalid)) {
    case Status::expired: return "expired at " + time_text(claims.expires);
    case Status::early: return "is not valid before " + time_text(claims.not_before.value_or(0));
    case Status::revoked_by_policy: return "is revoked by the policy";
    default: return "is revoked by its issuer";
  }
}

void ValidityFilter::report(std::vector<Diagnostic>& diagnostics) const {
  if (!has_remarks_) {
    return;
  }
  const auto warn = [&](const LoadedCredential& credential, std::string_view remark,
                        const char* hint) {
    diagnostics.push_back(
        {.severity = Severity::warning,
         .message = fmt::format(
             "the credential {} from {} {}",
             engine::on_one_line(engine::quoted(credential.source.token->claims.id)),
             policy::principal_text(loaded_.checked.pool.text(credential.issuer)), remark),
         .hint = hint,
         .file = credential.source.name});
  };
  for (const LoadedCredential* credential : evaluated(false)) {
    warn(*credential, reason_for(*credential), "it adds nothing to this request");
  }
  for (const LoadedCredential* credential : evaluated(true)) {
    if (const std::string* list = nameless_list_with(*credential); list != nullptr) {
      warn(*credential,
           fmt::format("still holds, since `{}` revokes that id with another's key",
                       engine::printable(*list)),
           "if that key was the issuer's once, the list must be signed again with a current one");
    }
  }
}

}  // namespace rtcheck::authz
