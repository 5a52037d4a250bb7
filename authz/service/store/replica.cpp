#include "authz/service/store/replica.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "authz/library/api/policy_internals.hpp"
#include "authz/service/store/entries.hpp"
#include "authz/service/store/write_warnings.hpp"
#include "engine/text/source_line.hpp"
#include "engine/text/sources.hpp"

namespace rtcheck::store {
namespace {

/// A larger change would soon have to be folded in anyway, by reading the whole policy again.
constexpr std::size_t max_changed_in_place = 2000;

/// Finds the stored spellings of entries. A store may hold several of one statement, since releases
/// up to 0.4.0 compared only plain statements by their meaning.
class Spellings {
 public:
  explicit Spellings(const std::set<std::string, std::less<>>& entries) : entries_(entries) {}

  std::vector<std::string_view> of(std::string_view entry) {
    if (has_one_spelling(entry)) {
      return entries_.contains(entry) ? std::vector{entry} : std::vector<std::string_view>();
    }
    // Only for a write that costs a load anyway.
    if (!std::exchange(is_indexed_, true)) {
      for (const std::string& stored : entries_) {
        if (!has_one_spelling(stored)) {
          by_form_[normal_form(stored)].emplace_back(stored);
        }
      }
    }
    return by_form_[normal_form(entry)];
  }

 private:
  const std::set<std::string, std::less<>>& entries_;
  bool is_indexed_ = false;
  std::map<std::string, std::vector<std::string_view>> by_form_;
};

const policy::Names& names_of(const Policy& policy) {
  return *PolicyInternals::decider_of(policy).loaded().checked.names;
}

/// A principal's name, and each key that is bound to it.
std::vector<std::string> aliases_of(const std::string& principal, const policy::Policy& checked) {
  const std::optional<engine::Value> known = checked.pool.find_string(principal);
  if (!known) {
    return {principal};
  }
  const engine::Value name = checked.canonical(*known);
  std::vector<std::string> aliases{std::string(checked.pool.text(name))};
  for (const auto& [key, bound] : checked.keys->names) {
    if (bound == name) {
      aliases.emplace_back(checked.pool.text(key));
    }
  }
  return aliases;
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

void Replica::note_removal_of_all(Difference& difference) const {
  for (const std::string& entry : entries_) {
    difference.emplace_hint(difference.end(), entry, Edit::Kind::remove);
  }
}

void Replica::follow(const Updates& updates) {
  Difference difference;
  if (updates.starts_over) {
    note_removal_of_all(difference);
  }
  for (const auto& [kind, entry] : updates.edits) {
    note(kind, entry, difference);
  }
  Successor next = successor_for(difference);
  next.is_built_anew |= updates.starts_over;
  adopt(difference, next, updates.cursor);
}

void Replica::rebase(std::shared_ptr<const BasePolicy> base) {
  const Policy policy = entries_.empty() ? base->policy : built_anew(*base, {});
  if (!policy) {
    throw authz::InputError(policy.diagnostics());
  }
  unread_.find(policy, *base, policy_ ? &policy_ : nullptr);
  base_ = std::move(base);
  policy_ = policy;
}

WriteResult Replica::write(const WriteRequest& write_request, Store::Writer& writer) {
  follow(writer.updates_since(cursor_));
  const Difference difference = difference_for(write_request);
  const Successor next = successor_for(difference);
  if (!next.policy) {
    throw authz::InputError(next.policy.diagnostics());
  }
  std::vector<Edit> edits;
  for (const auto& [entry, kind] : difference) {
    edits.push_back({.kind = kind, .entry = std::string(entry)});
  }
  const Policy before = policy_;
  if (!edits.empty() || write_request.restores > cursor_.revision) {
    adopt(difference, next, writer.commit(edits, write_request.restores.value_or(Revision{})));
  }
  return {.revision = cursor_.revision, .warnings = warnings_for(write_request, edits, before)};
}

Replica::Difference Replica::difference_for(const WriteRequest& write_request) const {
  Difference difference;
  if (write_request.restores) {
    if (!write_request.replaces && !entries_.empty()) {
      throw authz::InputError("the store is not empty",
                              "to put the export in the place of its entries, add --replace");
    }
    note_removal_of_all(difference);
    for (const std::string& entry : write_request.add) {
      note(Edit::Kind::add, entry, difference);
    }
    return difference;
  }
  Spellings spellings(entries_);
  for (const std::string& entry : write_request.remove) {
    const std::vector<std::string_view> stored = spellings.of(entry);
    if (stored.empty()) {
      throw authz::InputError(
          fmt::format("cannot remove `{}`: the store has no such entry",
                      engine::on_one_line(entry)),
          "the store's export shows its entries; a statement in a file changes only there");
    }
    for (const std::string_view spelling : stored) {
      note(Edit::Kind::remove, spelling, difference);
    }
  }
  std::set<std::string> added_forms;
  for (const std::string& entry : write_request.add) {
    const auto stays = [&](std::string_view spelling) { return !difference.contains(spelling); };
    if (has_one_spelling(entry) || (std::ranges::none_of(spellings.of(entry), stays) &&
                                    added_forms.insert(normal_form(entry)).second)) {
      note(Edit::Kind::add, entry, difference);
    }
  }
  return difference;
}

std::vector<Diagnostic> Replica::warnings_for(const WriteRequest& write_request,
                                              std::span<const Edit> edits,
                                              const Policy& before) const {
  constexpr std::size_t max_warnings = 100;
  std::vector<Diagnostic> warnings = write_request.warnings;
  std::set<std::string_view> of_reading;
  for (const Diagnostic& warning : write_request.warnings) {
    of_reading.insert(warning.message);
  }
  std::ranges::copy_if(new_warnings(before, policy_), std::back_inserter(warnings),
                       [&](const Diagnostic& each) { return !of_reading.contains(each.message); });
  // Whoever restores a store has not chosen its entries.
  for (const auto& [kind, entry] : edits.first(write_request.restores ? 0 : edits.size())) {
    std::optional<Diagnostic> warning =
        kind == Edit::Kind::add
            ? ineffective_addition(entry, policy_, unread_.contains(entry), warnings)
            : remaining_copy(entry, policy_);
    if (warning && warnings.size() < max_warnings) {
      warnings.push_back(std::move(*warning));
    }
  }
  return warnings;
}

Replica::Successor Replica::successor_for(const Difference& difference) const {
  if (difference.empty()) {
    return {.policy = policy_};
  }
  const std::optional<Policy> quick = policy_ && difference.size() <= max_changed_in_place
                                          ? changed_in_place(difference)
                                          : std::nullopt;
  return quick && *quick
             ? Successor{.policy = *quick}
             : Successor{.policy = built_anew(*base_, difference), .is_built_anew = true};
}

/// Whether a file or another entry has the statement too. A key and its name are one principal.
bool Replica::outlives_removal(const PlainStatement& statement,
                               const Difference& difference) const {
  const policy::Policy& checked = PolicyInternals::decider_of(policy_).loaded().checked;
  const std::vector<std::string> members = aliases_of(statement.member, checked);
  PlainStatement spelled = statement;
  for (const std::string& owner : aliases_of(statement.owner, checked)) {
    for (const std::string& member : members) {
      spelled.owner = owner;
      spelled.member = member;
      const std::string entry = entry_for(spelled);
      if (base_->policy.has(spelled) || entries_.contains(entry) != difference.contains(entry)) {
        return true;
      }
    }
  }
  return false;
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
    const std::optional<PlainStatement> plain = plain_statement_in(entry);
    if (!plain) {
      return std::nullopt;
    }
    // Removing from a policy takes away every copy.
    if (kind == Edit::Kind::add) {
      change.add.push_back(*plain);
    } else if (!outlives_removal(*plain, difference)) {
      change.remove.push_back(*plain);
    }
  }
  const Policy changed =
      change.add.empty() && change.remove.empty() ? policy_ : policy_.changed(change);
  return tokens.texts.empty() ? changed : changed.with_credentials(tokens);
}

Policy Replica::built_anew(const BasePolicy& base, const Difference& difference) const {
  std::vector<Source> sources = base.sources;
  std::string& text = sources.emplace_back(Source{.name = "<store>"}).text;
  Credentials credentials = base.credentials;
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

void Replica::adopt(const Difference& difference, const Successor& next, Cursor cursor) {
  // Whatever can fail comes first, so that the entries and the policy never part.
  std::set<std::string, std::less<>> added;
  const bool must_search = next.is_built_anew || !policy_ || !next.policy ||
                           names_of(policy_).roles.size() != names_of(next.policy).roles.size() ||
                           std::ranges::any_of(std::views::keys(difference), is_token);
  for (const auto& [entry, kind] : difference) {
    if (kind == Edit::Kind::remove) {
      unread_.note_removal(entry);
      continue;
    }
    added.emplace_hint(added.end(), entry);
    if (!must_search && next.policy) {
      unread_.note_addition(entry, next.policy);
    }
  }
  if (must_search && next.policy) {
    unread_.find(next.policy, *base_, nullptr);
  }
  for (const auto& [entry, kind] : difference) {
    if (kind == Edit::Kind::remove) {
      entries_.erase(entries_.find(entry));
    }
  }
  entries_.merge(added);
  policy_ = next.policy;
  cursor_ = std::move(cursor);
}

}  // namespace rtcheck::store
