#include "authz/library/list/memberships.hpp"

#include <fmt/format.h>

#include "authz/library/explain/unknown_names.hpp"
#include "authz/library/list/listing.hpp"
#include "authz/library/list/open_request.hpp"
#include "authz/library/list/wildcards.hpp"
#include "engine/text/source_line.hpp"
#include "engine/text/sources.hpp"
#include "policy/analysis/holder_search.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::authz {
namespace {

/// Replaces each string literal in the condition that equals `name` with `word`.
std::string with_name_as(std::string_view condition, std::string_view name, std::string_view word) {
  const std::string literal = engine::quoted(name);
  std::string text;
  while (!condition.empty()) {
    const std::string_view piece =
        condition.substr(0, condition.starts_with('"') ? engine::literal_length(condition) : 1);
    text += piece == literal ? word : piece;
    condition.remove_prefix(piece.size());
  }
  return text;
}

std::string outcome_of(const Answer& answer, std::string_view condition) {
  return fmt::format("{} {} {} {} {}", to_string(answer.verdict), to_string(answer.cause),
                     answer.condition_is_exact, fmt::join(answer.missing, ","), condition);
}

/// Decides a request for each value of its open name.
class Lister {
 public:
  Lister(OpenRequest& open_request, std::string Request::* open, std::vector<Membership>& entries)
      : open_request_(open_request), open_(open), entries_(entries) {}

  /// Adds an entry for each of the names that is not denied.
  void add_names(std::span<const engine::Value> names, Excerpt* excerpt = nullptr) {
    for (const std::string_view name : sorted_texts(names)) {
      if (excerpt != nullptr && entries_.size() >= excerpt->most) {
        ++excerpt->untried;
        continue;
      }
      Answer answer = decide(name);
      note_exception(name, answer);
      if (answer.verdict != Verdict::deny) {
        add_entry(name, std::move(answer));
      }
    }
  }

  /// Adds entries that cover all principals. `cone` is that of the request.
  void add_everyone(const policy::Cone& cone, std::span<const engine::Value> named) {
    add_unnamed(cone);
    const boost::unordered_flat_set<engine::Value> is_named(named.begin(), named.end());
    std::vector<engine::Value> others;
    std::ranges::copy_if(cone.names(), std::back_inserter(others),
                         [&](engine::Value name) { return !is_named.contains(name); });
    const auto first_named = std::ssize(entries_);
    for (const std::string_view name : sorted_texts(others)) {
      if (Answer answer = decide(name);
          note_exception(name, answer) && answer.verdict != Verdict::deny) {
        add_entry(name, std::move(answer));
      }
    }
    add_names(named);
    std::ranges::sort(entries_.begin() + first_named, entries_.end(), {},
                      open_ == &Request::member ? &Membership::member : &Membership::owner);
    insert_wildcards(first_named);
  }

  /// Adds only the wildcards, deciding just the names that could be exceptions to one.
  void add_wildcards(const policy::Cone& cone,
                     const std::function<bool(std::string_view)>& accepts) {
    add_unnamed(cone);
    std::erase_if(wildcards_,
                  [](const WildcardAnswer& each) { return each.answer.verdict == Verdict::deny; });
    for (const engine::Value value : cone.names()) {
      const std::string_view name = open_request_.pool().text(value);
      if (wildcard_matching(name) != wildcards_.end() && (!accepts || accepts(name))) {
        note_exception(name, decide(name));
      }
    }
    insert_wildcards(std::ssize(entries_));
  }

 private:
  struct WildcardAnswer {
    Wildcard wildcard;
    Answer answer;
    std::string outcome;
  };

  [[nodiscard]] std::string_view pronoun() const {
    return open_ == &Request::member ? "this" : "?owner";
  }

  [[nodiscard]] std::vector<std::string_view> sorted_texts(
      std::span<const engine::Value> names) const {
    std::vector<std::string_view> texts;
    for (const engine::Value name : names) {
      texts.push_back(open_request_.pool().text(name));
    }
    std::ranges::sort(texts);
    return texts;
  }

  Answer decide(std::string_view name) {
    open_request_.request().*open_ = name;
    Answer answer = open_request_.decide();
    // A decision that was cut short must not pass for the name's answer.
    if (open_request_.must_stop()) {
      throw engine::Interrupted(engine::Interruption::cancelled);
    }
    open_request_.search_context().budget.spend(answer.steps);
    return answer;
  }

  void add_unnamed(const policy::Cone& cone) {
    const policy::RoleSearchContext search_context = open_request_.search_context();
    const UnnamedClasses unnamed(
        patterns_of(cone, search_context.pool),
        [&](std::string_view name) {
          const std::optional<engine::Value> known = search_context.pool.find_string(name);
          return known && (cone.names().contains(*known) ||
                           search_context.index.policy().canonical(*known) != known);
        },
        search_context.budget);
    std::vector<Answer> answers;
    std::vector<std::string> outcomes;
    for (const engine::StringKind& kind : unnamed.kinds) {
      Answer& answer = answers.emplace_back(decide(kind.example));
      answer.condition = with_name_as(answer.condition, kind.example, pronoun());
      outcomes.push_back(outcome_of(answer, answer.condition));
    }
    for (auto& [wildcard, kind] : group_classes(unnamed, outcomes, search_context.budget)) {
      wildcards_.push_back(
          {.wildcard = std::move(wildcard), .answer = answers[kind], .outcome = outcomes[kind]});
    }
  }

  /// Call only once all exceptions are known, or a wildcard would cover too many principals.
  void insert_wildcards(std::ptrdiff_t place) {
    for (WildcardAnswer& group : std::views::reverse(wildcards_)) {
      std::ranges::sort(group.wildcard.except);
      if (group.answer.verdict != Verdict::deny) {
        Membership entry = entry_for(group.wildcard.like.empty() ? "*" : group.wildcard.like[0]);
        entry.wildcard = std::move(group.wildcard);
        entry.answer = std::move(group.answer);
        entries_.insert(entries_.begin() + place, std::move(entry));
      }
    }
  }

  std::vector<WildcardAnswer>::iterator wildcard_matching(std::string_view name) {
    return std::ranges::find_if(
        wildcards_, [&](const WildcardAnswer& each) { return fits(name, each.wildcard); });
  }

  /// Records the name as an exception if its answer differs from its wildcard's. False if the
  /// wildcard already gives that answer.
  bool note_exception(std::string_view name, const Answer& answer) {
    const auto group = wildcard_matching(name);
    if (group == wildcards_.end()) {
      return true;
    }
    if (group->outcome == outcome_of(answer, answer.condition) ||
        group->outcome == outcome_of(answer, with_name_as(answer.condition, name, pronoun()))) {
      return false;
    }
    group->wildcard.except.emplace_back(name);
    return true;
  }

  Membership entry_for(std::string_view name) {
    Request& request = open_request_.request();
    request.*open_ = name;
    return {.owner = request.owner, .role = request.role, .member = request.member};
  }

  void add_entry(std::string_view name, Answer answer) {
    entries_.emplace_back(entry_for(name)).answer = std::move(answer);
  }

  OpenRequest& open_request_;
  std::string Request::* open_;
  std::vector<Membership>& entries_;
  std::vector<WildcardAnswer> wildcards_;
};

policy::Cone cone_for_any_member(OpenRequest& open_request) {
  policy::Cone cone(open_request.search_context());
  cone.add(open_request.goal().body, open_request.goal(), {});
  return cone;
}

policy::Cone cone_for_any_owner(OpenRequest& open_request, engine::Value role,
                                engine::Value member) {
  policy::Cone cone(open_request.search_context());
  cone.add({.owner = engine::Value::unbound(), .name = role});
  cone.add_name(member);
  return cone;
}

void list_members(OpenRequest& open_request, std::vector<Membership>& entries, Excerpt* excerpt) {
  const policy::Formula& role = open_request.goal().body;
  open_request.request().owner = open_request.pool().text(role.operands[1].value);
  open_request.request().role = open_request.pool().text(role.path[0].role);
  if (auto warning = unknown_in(role, open_request.search_context().index, open_request.pool())) {
    open_request.diagnostics().push_back(std::move(*warning));
  }
  policy::MemberSearch search(open_request.search_context());
  const policy::PossibleMembers& members = search.members_by(open_request.goal(), {});
  Lister lister(open_request, &Request::member, entries);
  if (members.is_open) {
    lister.add_everyone(cone_for_any_member(open_request), members.names);
  } else {
    lister.add_names(members.names, excerpt);
  }
}

void list_roles(OpenRequest& open_request, std::vector<Membership>& entries) {
  const engine::Value member = open_request.principal(open_request.request().member);
  const engine::Value wanted =
      open_request.request().role.empty() ? engine::Value() : open_request.goal().body.path[0].role;
  std::map<std::string_view, std::pair<engine::Value, std::vector<engine::Value>>> by_name;
  policy::HolderSearch search(open_request.search_context());
  for (const policy::Role role : search.roles_of(member, wanted)) {
    auto& [name, owners] = by_name[open_request.pool().text(role.name)];
    name = role.name;
    owners.push_back(role.owner);
  }
  for (auto& [text, role] : by_name) {
    auto& [name, owners] = role;
    open_request.request().role = text;
    Lister lister(open_request, &Request::owner, entries);
    if (std::erase(owners, engine::Value::unbound()) > 0) {
      lister.add_everyone(cone_for_any_owner(open_request, name, member), owners);
    } else {
      lister.add_names(owners);
    }
  }
  std::ranges::stable_sort(entries, {}, &Membership::owner);
}

void list_wildcards(const Search& search, OpenRequest& open_request,
                    std::vector<Membership>& entries) {
  if (search.open == Search::Open::role || reached_principals(search.open, open_request)) {
    return;
  }
  Lister(open_request, field_for(search.open), entries)
      .add_wildcards(
          search.open == Search::Open::member
              ? cone_for_any_member(open_request)
              : cone_for_any_owner(open_request, open_request.goal().body.path[0].role,
                                   open_request.principal(open_request.request().member)),
          search.accepts);
}

Memberships carry_out(OpenRequest& open_request, const auto& list,
                      const EntryFilter& is_wanted = {}) {
  Memberships result{.has_error = open_request.has_error()};
  try {
    if (!result.has_error) {
      list(open_request, result.entries);
      result.is_complete = true;
    }
  } catch (const engine::Interrupted& interrupted) {
    open_request.diagnostics().push_back(
        {.severity = Severity::warning,
         .message = "the listing was cut short",
         .hint = interrupted.cause() == engine::Interruption::budget
                     ? "a larger budget lets it reach further"
                     : "it was stopped, or its deadline passed"});
  }
  if (is_wanted) {
    std::erase_if(result.entries, std::not_fn(is_wanted));
  }
  result.is_complete &= std::ranges::none_of(result.entries, [](const Membership& entry) {
    return entry.answer.verdict == Verdict::unknown;
  });
  result.diagnostics = std::move(open_request.diagnostics());
  return result;
}

std::string pattern_text(const std::string& pattern) {
  const std::string_view type = std::string_view(pattern).substr(0, pattern.find(':'));
  return pattern == fmt::format("{}:*", type) && policy::is_bare_name(type)
             ? "every " + std::string(type)
             : "everyone like " + engine::printable(engine::quoted(pattern));
}

}  // namespace

Memberships members_of(const Decider& decider, Request request, const Options& options,
                       std::optional<std::string_view> written_role, Excerpt* excerpt) {
  try {
    request.member.clear();
    OpenRequest open_request(decider, std::move(request), options, written_role);
    Memberships listing =
        carry_out(open_request, [&](OpenRequest& asked, std::vector<Membership>& entries) {
          list_members(asked, entries, excerpt);
        });
    listing.is_complete &= excerpt == nullptr || excerpt->untried == 0;
    return listing;
  } catch (const std::exception& failure) {
    return failure_to_list<Memberships>(failure);
  }
}

Memberships roles_of(const Decider& decider, Request request, const Options& options,
                     const EntryFilter& is_wanted) {
  try {
    request.owner.clear();
    OpenRequest open_request(decider, std::move(request), options);
    return carry_out(open_request, list_roles, is_wanted);
  } catch (const std::exception& failure) {
    return failure_to_list<Memberships>(failure);
  }
}

Memberships wildcards_of(const Decider& decider, const Search& search, const Options& options) {
  try {
    Request fixed = search.request;
    (fixed.*field_for(search.open)).clear();
    OpenRequest open_request(decider, std::move(fixed), options);
    return carry_out(open_request, std::bind_front(list_wildcards, std::cref(search)));
  } catch (const std::exception& failure) {
    return failure_to_list<Memberships>(failure);
  }
}

std::string holders_text(std::string_view name, const std::optional<Wildcard>& wildcard) {
  if (!wildcard) {
    return policy::principal_text(name);
  }
  std::string text = wildcard->like.empty() ? "everyone" : pattern_text(wildcard->like[0]);
  for (const std::string& pattern : wildcard->like | std::views::drop(1)) {
    text += " and like " + engine::printable(engine::quoted(pattern));
  }
  std::vector<std::string> exceptions;
  std::ranges::transform(wildcard->unlike, std::back_inserter(exceptions), pattern_text);
  std::ranges::transform(wildcard->except, std::back_inserter(exceptions), policy::principal_text);
  return exceptions.empty() ? text : fmt::format("{} except {}", text, fmt::join(exceptions, ", "));
}

}  // namespace rtcheck::authz
