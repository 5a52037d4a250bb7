#include "authz/service/store/write_warnings.hpp"

#include <fmt/core.h>

#include "authz/library/api/policy_internals.hpp"
#include "authz/service/store/entries.hpp"
#include "policy/check/address_ranges.hpp"
#include "policy/check/misspelt_bans.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::store {
namespace {

std::string_view line_of(const Diagnostic& diagnostic) {
  return std::string_view(diagnostic.excerpt).substr(0, diagnostic.excerpt.find_first_of(";\n"));
}

bool has_general_statement(std::string_view entry, const Policy& policy) {
  const std::optional<Head> head = head_in(entry);
  const policy::Policy& checked = PolicyInternals::decider_of(policy).loaded().checked;
  if (!head) {
    return false;
  }
  const std::string form = normal_form(entry);
  return std::ranges::any_of(checked.statements.general(), [&](const policy::Statement& other) {
    const engine::Value owner = other.owner.value;
    return checked.pool.text(other.role) == head->role &&
           (owner.is_string() ? head->owner == checked.pool.text(owner) : !head->owner) &&
           normal_form(checked.sources->text(other.span)) == form;
  });
}

}  // namespace

// A warning that is given once for a name may move to another line, and is not new for that.
std::vector<Diagnostic> new_warnings(const Policy& before, const Policy& after) {
  if (&before.diagnostics() == &after.diagnostics()) {
    return {};
  }
  std::map<std::string_view, std::ptrdiff_t> growth;
  std::set<std::pair<std::string_view, std::string_view>> old;
  for (const Diagnostic& diagnostic : before.diagnostics()) {
    --growth[diagnostic.message];
    old.emplace(diagnostic.message, line_of(diagnostic));
  }
  for (const Diagnostic& diagnostic : after.diagnostics()) {
    ++growth[diagnostic.message];
  }
  std::vector<Diagnostic> fresh;
  std::ranges::copy_if(after.diagnostics(), std::back_inserter(fresh), [&](const Diagnostic& each) {
    return (growth[each.message] > 0 || after.diagnostics().size() >= policy::max_slip_warnings) &&
           !old.contains({each.message, line_of(each)});
  });
  return fresh;
}

std::optional<Diagnostic> ineffective_addition(std::string_view entry, const Policy& after,
                                               bool is_unread, std::span<const Diagnostic> given) {
  const policy::Policy& checked = PolicyInternals::decider_of(after).loaded().checked;
  const bool may_be_range = entry.find('/') != std::string_view::npos;
  const std::optional<Head> head =
      is_unread || may_be_range || !after.diagnostics().empty() ? head_in(entry) : std::nullopt;
  if (!head ||
      std::ranges::any_of(given, [&](const Diagnostic& each) { return line_of(each) == entry; })) {
    return std::nullopt;
  }
  const engine::Value name = checked.pool.find_string(head->role).value_or(engine::Value());
  if (is_unread || is_misspelt_ban(head->owner.value_or(""), name, checked)) {
    return Diagnostic{
        .severity = Severity::warning,
        .message = fmt::format("no statement reads the role of `{}`", engine::on_one_line(entry)),
        .hint =
            fmt::format("it may be misspelt or renamed; if requests ask for it, declare `role {}`",
                        policy::name_text(head->role))};
  }
  const std::optional<PlainStatement> plain =
      may_be_range ? plain_statement_in(entry) : std::nullopt;
  std::optional<engine::Diagnostic> range =
      plain && !plain->member_role ? banned_range(plain->member, name, checked) : std::nullopt;
  return range ? std::optional(Diagnostic{.severity = Severity::warning,
                                          .message = std::move(range->message),
                                          .hint = std::move(range->hint)})
               : std::nullopt;
}

std::optional<Diagnostic> remaining_copy(std::string_view entry, const Policy& after) {
  const std::optional<PlainStatement> plain = plain_statement_in(entry);
  if (plain ? !after.has(*plain) : !has_general_statement(entry, after)) {
    return std::nullopt;
  }
  return Diagnostic{
      .severity = Severity::warning,
      .message = fmt::format("`{}` is removed from the store, but still holds",
                             engine::on_one_line(entry)),
      .hint = "a policy file has it too, or an entry has it with a key in the place of its name"};
}

}  // namespace rtcheck::store
