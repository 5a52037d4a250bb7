#include "authz/checker/named_choices.hpp"

namespace rtcheck::authz {

[[gnu::noinline]] const policy::Formula* NamedChoices::look_up(const policy::Formula& choice,
                                                               engine::Value member) {
  const auto [entry, is_new] = choices_.try_emplace(&choice);
  Parts& parts = entry->second;
  if (is_new) {
    for (const policy::Formula& part : choice.parts) {
      if (names_member(part)) {
        parts.emplace(part.operands[1].value, &part);
      }
    }
  }
  const auto found = parts.find(member);
  return found == parts.end() ? nullptr : found->second;
}

}  // namespace rtcheck::authz
