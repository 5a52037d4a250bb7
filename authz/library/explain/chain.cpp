#include "authz/library/explain/chain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "authz/library/credentials/token.hpp"
#include "engine/text/source_line.hpp"
#include "engine/text/unicode.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::authz {
namespace {

Link link_for(const Proof& proof, const ProofStep& step, const LoadedPolicy& loaded,
              const Question& question) {
  const policy::Policy& checked = loaded.checked;
  policy::Statement scratch;
  const policy::Statement& statement = checked.statements.get(step.statement, scratch);
  const engine::ValuePool& pool = *question.pool;
  policy::Citation citation = checked.citation(step.statement);
  Link link{.owner = std::string(pool.text(step.owner)),
            .role = std::string(pool.text(step.role)),
            .member = std::string(pool.text(step.member)),
            .file = std::string(citation.file),
            .line = citation.line,
            .statement = std::move(citation.text),
            .values = values_in(statement, statement, proof.variables[step.variables], checked,
                                question)};
  if (const LoadedCredential* credential = loaded.credentials.source_of(step.statement);
      credential != nullptr) {
    const Token& token = *credential->source.token;
    link.signing = {.issuer = std::string(pool.text(credential->issuer)),
                    .key = token.signer,
                    .id = token.claims.id,
                    .expires = time_text(token.claims.expires)};
  }
  if (step.count != engine::Value::small(1)) {
    link.count = literal_text(step.count, pool);
  }
  for (const auto& [name, value, stride] : proof.attributes[step.attributes]) {
    link.attributes.push_back(
        {.name = std::string(pool.text(name)), .literal = literal_text(value, pool)});
  }
  const auto absences = proof.absences[step.absences];
  for_each_formula(statement.body, [&](const policy::Formula& formula) {
    if (formula.kind == policy::Formula::Kind::negation &&
        std::ranges::find(absences, formula.id) != absences.end()) {
      link.absences.push_back(checked.sources->quote(formula.parts[0].span));
    }
  });
  return link;
}

}  // namespace

std::vector<Link> chain_of(const Proof& proof, const LoadedPolicy& loaded, const Question& question,
                           std::size_t limit) {
  engine::IdVector<ProofStepId, std::size_t> places(proof.steps.size());
  std::vector<ProofStepId> order;
  // The engine may have found one plain fact several times.
  std::map<policy::StatementId, std::size_t> places_of_facts;
  for (std::vector pending{ProofStepId{}}; !pending.empty() && order.size() < limit;) {
    const ProofStepId id = pending.back();
    pending.pop_back();
    if (const ProofStep& step = proof.steps[id];
        step.premises.size == 0 && loaded.checked.statements.is_plain(step.statement)) {
      const auto [known, is_new] = places_of_facts.try_emplace(step.statement, order.size() + 1);
      places[id] = is_new ? 0 : known->second;
    }
    if (places[id] == 0) {
      order.push_back(id);
      places[id] = order.size();
      const auto premises = proof.premises[proof.steps[id].premises];
      pending.insert(pending.end(), premises.rbegin(), premises.rend());
    }
  }
  std::vector<Link> chain;
  for (const ProofStepId id : order) {
    Link& link = chain.emplace_back(link_for(proof, proof.steps[id], loaded, question));
    for (const ProofStepId premise : proof.premises[proof.steps[id].premises]) {
      if (places[premise] != 0 &&
          std::ranges::find(link.premises, places[premise]) == link.premises.end()) {
        link.premises.push_back(places[premise]);
      }
    }
  }
  return chain;
}

std::string chain_text(std::span<const Link> chain) {
  std::string text;
  for (std::size_t place = 1; const Link& link : chain) {
    const std::string number = chain.size() > 1 ? fmt::format("{}. ", place++) : "";
    const std::string indent(std::max<std::size_t>(number.size(), 2), ' ');
    text +=
        fmt::format("{}{} is in {}\n{}by {}:{}: {}\n", number, policy::principal_text(link.member),
                    role_text(policy::principal_text(link.owner), link.role, link.attributes),
                    indent, engine::printable(link.file), link.line, link.statement);
    if (const std::optional<Signing>& signing = link.signing) {
      text += fmt::format("{}signed by {} as credential {}, which expires at {}\n", indent,
                          policy::principal_text(signing->issuer),
                          engine::on_one_line(engine::quoted(signing->id)), signing->expires);
    }
    if (!link.count.empty()) {
      text +=
          fmt::format("{}applied {} times, each to the result of the last\n", indent, link.count);
    }
    if (!link.values.empty()) {
      text += fmt::format("{}{}with {}\n", indent, link.count.empty() ? "" : "at first ",
                          values_text(link.values));
    }
    if (!link.premises.empty()) {
      text += fmt::format("{}from {}\n", indent, fmt::join(link.premises, ", "));
    }
    for (const std::string& absence : link.absences) {
      text += fmt::format("{}assuming that `{}` does not hold\n", indent, absence);
    }
  }
  return text;
}

}  // namespace rtcheck::authz
