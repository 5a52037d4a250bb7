#include "authz/library/decide/validity_filter.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "authz/library/credentials/token.hpp"
#include "engine/text/source_line.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::authz {

void Admission::begin(std::int64_t now) {
  now_ = now;
  met_.clear();
  has_remarks_ = false;
}

Admission::Standing Admission::standing_of(const Held& held) const {
  const Claims& claims = held.source.token->claims;
  if (loaded_.checked.keys->revoked.contains({held.issuer, held.id})) {
    return Standing::revoked_by_policy;
  }
  if (std::ranges::any_of(loaded_.holdings.wallets, [&](const auto& wallet) {
        return wallet->revoked.contains({held.issuer, held.id});
      })) {
    return Standing::revoked_by_issuer;
  }
  if (now_ >= claims.expires) {
    return Standing::expired;
  }
  return claims.not_before && now_ < *claims.not_before ? Standing::early : Standing::holds;
}

const std::string* Admission::nameless_list_with(const Held& held) const {
  for (const auto& wallet : loaded_.holdings.wallets) {
    if (const auto list = wallet->nameless_lists.find(held.id);
        list != wallet->nameless_lists.end()) {
      return &list->second;
    }
  }
  return nullptr;
}

bool Admission::meet(const Held& held) {
  met_.insert(&held);
  const bool holds = standing_of(held) == Standing::holds;
  has_remarks_ |= !holds || nameless_list_with(held) != nullptr;
  return holds;
}

bool Admission::admits(engine::Origin origin) {
  const Held* held = loaded_.holdings.source_of(static_cast<policy::StatementId>(origin));
  if (held == nullptr) {
    throw std::logic_error("a gated statement comes from no credential");
  }
  return meet(*held);
}

bool Admission::has_admitted(engine::Origin origin) const {
  const Held* held = loaded_.holdings.source_of(static_cast<policy::StatementId>(origin));
  return met_.contains(held) && standing_of(*held) == Standing::holds;
}

void Admission::meet_latest() {
  for (const Held& held : loaded_.holdings.wallets.back()->credentials) {
    meet(held);
  }
}

std::vector<const Held*> Admission::met(bool holding) const {
  std::vector<const Held*> chosen;
  std::ranges::copy_if(met_, std::back_inserter(chosen), [&](const Held* held) {
    return (standing_of(*held) == Standing::holds) == holding;
  });
  std::ranges::sort(chosen, {},
                    [](const Held* held) { return std::tie(held->first, held->source.name); });
  return chosen;
}

std::vector<const Held*> Admission::admitted() const { return met(true); }

std::string Admission::reason_for(const Held& lapsed) const {
  const Claims& claims = lapsed.source.token->claims;
  switch (standing_of(lapsed)) {
    case Standing::expired: return "expired at " + time_text(claims.expires);
    case Standing::early: return "is not valid before " + time_text(claims.not_before.value_or(0));
    case Standing::revoked_by_policy: return "is revoked by the policy";
    default: return "is revoked by its issuer";
  }
}

void Admission::report(std::vector<Diagnostic>& diagnostics) const {
  if (!has_remarks_) {
    return;
  }
  const auto warn = [&](const Held& held, std::string_view remark, const char* hint) {
    diagnostics.push_back(
        {.severity = Severity::warning,
         .message =
             fmt::format("the credential {} from {} {}",
                         engine::on_one_line(engine::quoted(held.source.token->claims.id)),
                         policy::principal_text(loaded_.checked.pool.text(held.issuer)), remark),
         .hint = hint,
         .file = held.source.name});
  };
  for (const Held* held : met(false)) {
    warn(*held, reason_for(*held), "it adds nothing to this request");
  }
  for (const Held* held : met(true)) {
    if (const std::string* list = nameless_list_with(*held); list != nullptr) {
      warn(*held,
           fmt::format("still holds, since `{}` revokes that id with another's key",
                       engine::printable(*list)),
           "if that key was the issuer's once, the list must be signed again with a current one");
    }
  }
}

}  // namespace rtcheck::authz
