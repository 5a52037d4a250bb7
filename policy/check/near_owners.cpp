#include "policy/check/near_owners.hpp"

namespace rtcheck::policy {
namespace {

bool is_likely_typo(std::string_view written, std::string_view meant) {
  constexpr std::size_t min_length = 3;
  const std::string_view id = meant.substr(type_prefix(meant).size());
  if (written == meant || written == id) {
    return written != meant;
  }
  const auto is_same = [](char left, char right) {
    return engine::ascii_lower(left) == engine::ascii_lower(right);
  };
  const auto [first, second] = std::ranges::mismatch(written, meant, is_same);
  std::string_view left(first, written.end());
  std::string_view right(second, meant.end());
  const bool differs_in_last = left.size() == 1 && right.size() == 1;
  while (!left.empty() && !right.empty() && is_same(left.back(), right.back())) {
    left.remove_suffix(1);
    right.remove_suffix(1);
  }
  if (left.empty() && right.empty()) {
    return true;
  }
  const bool is_swap = left.size() == 2 && right.size() == 2 && is_same(left[0], right[1]) &&
                       is_same(left[1], right[0]);
  const auto has_digit = [](std::string_view text) {
    return text.find_first_of("0123456789") != std::string_view::npos;
  };
  return (is_swap || (left.size() <= 1 && right.size() <= 1)) && !differs_in_last &&
         !has_digit(left) && !has_digit(right) && id.size() >= min_length;
}

}  // namespace

bool NearOwners::is_near(std::string_view owner, Value candidate) {
  --comparisons_left_;
  return candidate.is_string() && is_likely_typo(owner, pool_.text(candidate));
}

std::string NearOwners::among(Value owner, const std::set<Value>& candidates) {
  for (auto each = candidates.begin(); comparisons_left_ > 0 && each != candidates.end(); ++each) {
    if (is_near(pool_.text(owner), *each)) {
      return std::string(pool_.text(*each));
    }
  }
  return "";
}

std::string NearOwners::for_reader(Role role, bool scans_heads) {
  std::string meant = among(role.owner, policy_.names->uses->rule_owners());
  const StatementList& statements = policy_.statements;
  for (std::size_t i = 0;
       scans_heads && meant.empty() && comparisons_left_ > 0 && i < statements.size(); ++i) {
    const Role head = head_of(id_at<StatementId>(i), statements);
    if (is_near(pool_.text(role.owner), head.name == role.name ? head.owner : Value::unbound())) {
      meant = pool_.text(head.owner);
    }
  }
  return meant;
}

std::string NearOwners::for_head(Role role) {
  const RoleUses& uses = *policy_.names->uses;
  if (!uses.is_ban(role.name) || uses.rule_reads(role, pool_)) {
    return "";
  }
  const std::string_view owner = pool_.text(role.owner);
  const std::string_view type = type_prefix(owner);
  for (const Value pattern : uses.owner_types_read(role.name)) {
    const std::string_view read = type_prefix(pool_.text(pattern));
    if (!type.empty() &&
        is_likely_typo(type.substr(0, type.size() - 1), read.substr(0, read.size() - 1))) {
      return std::string(read).append(owner.substr(type.size()));
    }
  }
  return among(role.owner, uses.owners_read(role.name));
}

}  // namespace rtcheck::policy
