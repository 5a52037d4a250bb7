#include "authz/store/replica.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "authz/store/entries.hpp"
#include "engine/source/source_line.hpp"
#include "engine/source/sources.hpp"

namespace rtcheck::store {
namespace {

/// A larger change would soon have to be folded in anyway, by reading the whole policy again.
constexpr std::size_t most_changed_in_place = 2000;

bool may_alias(std::string_view entry) {
  return !is_token(entry) &&
         (entry.starts_with("key") || entry.find("key:") != std::string_view::npos);
}

std::vector<Diagnostic> new_diagnostics(const Policy& before, const Policy& after) {
  std::set<std::string_view> old;
  for (const Diagnostic& diagnostic : before.diagnostics()) {
    old.insert(diagnostic.message);
  }
  std::vector<Diagnostic> fresh;
  std::ranges::copy_if(
      after.diagnostics(), std::back_inserter(fresh),
      [&](const Diagnostic& diagnostic) { return !old.contains(diagnostic.message); });
  return fresh;
}

/// By its end, which is in the signature.
Source stored_token(std::string_view token) {
  return {.name = fmt::format("<store ...{}>",
                              token.substr(token.size() - std::min<std::size_t>(token.size(), 12))),
          .text = std::string(token)};
}

}  // namespace

void Replica::note(Edit::Kind kind, std::string_view entry, Difference& difference) const {
  if (entries_.contains(entry) == (kind == Edit::Kind::add)) {
    difference.erase(entry);
  } else {
    difference.emplace(entry, kind);
  }
}

void Replica::follow(const News& news) {
  Difference difference;
  if (news.starts_over) {
    for (const std::string& entry : entries_) {
      difference.emplace(entry, Edit::Kind::remove);
    }
  }
  for (const auto& [kind, entry] : news.edits) {
    note(kind, entry, difference);
  }
  adopt(difference, policy_after(difference), news.cursor);
}

void Replica::rebase(std::shared_ptr<const Basis> basis) {
  const Policy policy = entries_.empty() ? basis->policy : built_anew(*basis, {});
  if (!policy) {
    throw authz::InputError(policy.diagnostics());
  }
  basis_ = std::move(basis);
  policy_ = policy;
}

Receipt Replica::write(const Proposal& proposal, Store::Writer& writer) {
  follow(writer.news_since(cursor_));
  if (proposal.restores && !entries_.empty()) {
    throw authz::InputError("the store is not empty", "import into a new one");
  }
  Difference difference;
  for (const std::string& entry : proposal.remove) {
    if (!entries_.contains(entry)) {
      throw authz::InputError(
          fmt::format("cannot remove `{}`: the store has no such entry",
                      engine::on_one_line(entry)),
          "write it as the store's export has it; a statement in a file changes only there");
    }
    note(Edit::Kind::remove, entry, difference);
  }
  for (const std::string& entry : proposal.add) {
    note(Edit::Kind::add, entry, difference);
  }
  const Policy policy = policy_after(difference);
  if (!policy) {
    throw authz::InputError(policy.diagnostics());
  }
  std::vector<Diagnostic> warnings = new_diagnostics(policy_, policy);
  std::vector<Edit> edits;
  for (const auto& [entry, kind] : difference) {
    edits.push_back({.kind = kind, .entry = std::string(entry)});
  }
  if (!edits.empty() || proposal.restores > cursor_.revision) {
    adopt(difference, policy, writer.commit(edits, proposal.restores.value_or(Revision{})));
  }
  return {.revision = cursor_.revision, .warnings = std::move(warnings)};
}

Policy Replica::policy_after(const Difference& difference) const {
  if (difference.empty()) {
    return policy_;
  }
  const std::optional<Policy> quick = policy_ && difference.size() <= most_changed_in_place
                                          ? changed_in_place(difference)
                                          : std::nullopt;
  return quick && *quick ? *quick : built_anew(*basis_, difference);
}

/// Nothing unless only plain statements change, and tokens are added.
std::optional<Policy> Replica::changed_in_place(const Difference& difference) const {
  Change change;
  Credentials tokens;
  for (const auto& [entry, kind] : difference) {
    if (is_token(entry) && kind == Edit::Kind::add) {
      tokens.texts.push_back(stored_token(entry));
      continue;
    }
    const auto plain = is_token(entry) ? std::nullopt : plain_statement_in(std::string(entry));
    if (!plain || (kind == Edit::Kind::remove && aliasing_ > 0)) {
      return std::nullopt;
    }
    // Removing takes away every copy, and the one in a file must stay.
    if (!basis_->policy.has(*plain)) {
      (kind == Edit::Kind::add ? change.add : change.remove).push_back(*plain);
    }
  }
  const Policy changed =
      change.add.empty() && change.remove.empty() ? policy_ : policy_.changed(change);
  return tokens.texts.empty() ? changed : changed.with_credentials(tokens);
}

Policy Replica::built_anew(const Basis& basis, const Difference& difference) const {
  std::vector<Source> sources = basis.sources;
  std::string& text = sources.emplace_back(Source{.name = "<store>"}).text;
  Credentials credentials = basis.credentials;
  const auto include = [&](std::string_view entry) {
    if (is_token(entry)) {
      credentials.texts.push_back(stored_token(entry));
    } else {
      // The `;` ends the entry, whatever the next one starts with.
      text.append(entry).append(";\n");
    }
  };
  for (const std::string& entry : entries_) {
    if (!difference.contains(entry)) {
      include(entry);
    }
  }
  for (const auto& [entry, kind] : difference) {
    if (kind == Edit::Kind::add) {
      include(entry);
    }
  }
  return Policy::parse(std::move(sources)).with_credentials(credentials);
}

void Replica::adopt(const Difference& difference, const Policy& policy, Cursor cursor) {
  // Whatever can fail comes first, so that the entries and the policy never part.
  std::set<std::string, std::less<>> added;
  for (const auto& [entry, kind] : difference) {
    if (kind == Edit::Kind::add) {
      added.emplace_hint(added.end(), entry);
    }
  }
  for (const auto& [entry, kind] : difference) {
    if (may_alias(entry)) {
      aliasing_ = kind == Edit::Kind::add ? aliasing_ + 1 : aliasing_ - 1;
    }
    if (kind == Edit::Kind::remove) {
      entries_.erase(entries_.find(entry));
    }
  }
  entries_.merge(added);
  policy_ = policy;
  cursor_ = std::move(cursor);
}

}  // namespace rtcheck::store
