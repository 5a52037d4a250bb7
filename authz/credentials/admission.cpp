#include "authz/credentials/admission.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "authz/credentials/token.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::authz {

void Admission::begin(engine::Values parameters, const engine::ValuePool& pool) {
  const engine::ParameterId clock =
      loaded_.checked.names->parameter_ids.find(policy::clock_parameter)->second;
  const engine::Value now = parameters[index_of(clock)];
  if (!now.is_integer()) {
    throw std::logic_error("the request has no time");
  }
  const engine::Integer time = pool.number(now);
  now_ = time.to_int64().value_or(time.sign() * std::numeric_limits<std::int64_t>::max());
  met_.clear();
  has_lapsed_ = false;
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

bool Admission::meet(const Held& held) {
  met_.insert(&held);
  const bool holds = standing_of(held) == Standing::holds;
  has_lapsed_ |= !holds;
  return holds;
}

bool Admission::admits(engine::Origin origin) {
  const Held* held = loaded_.holdings.source_of(static_cast<policy::StatementId>(origin));
  if (held == nullptr) {
    throw std::logic_error("a gated statement comes from no credential");
  }
  return meet(*held);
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

void Admission::report_lapsed(std::vector<Diagnostic>& diagnostics) const {
  for (const Held* held : has_lapsed_ ? met(false) : std::vector<const Held*>()) {
    const Claims& claims = held->source.token->claims;
    const Standing standing = standing_of(*held);
    std::string reason = standing == Standing::revoked_by_policy ? "is revoked by the policy"
                                                                 : "is revoked by its issuer";
    if (standing == Standing::expired) {
      reason = "expired at " + time_text(claims.expires);
    } else if (standing == Standing::early) {
      reason = "is not valid before " + time_text(claims.not_before.value_or(0));
    }
    diagnostics.push_back(
        {.severity = Severity::warning,
         .message = fmt::format(
             "the credential {} from {} {}", engine::on_one_line(engine::quoted(claims.id)),
             policy::principal_text(loaded_.checked.pool.text(held->issuer)), reason),
         .hint = "it adds nothing to this request",
         .file = held->source.name});
  }
}

}  // namespace rtcheck::authz
