#include "authz/audit/diff/worklist.hpp"

#include <fmt/format.h>

namespace rtcheck::audit {

Worklist::Worklist(std::span<const Selection> chosen, ByDirection<AuditedPolicy*> policies)
    : budget_(policies.gain->budget()) {
  std::deque<std::pair<std::string, bool>> pending;
  const auto reach = [&](std::string_view name, bool is_reversed, std::size_t distance) {
    if (distances_.emplace(std::pair(name, is_reversed), distance).second) {
      pending.emplace_back(name, is_reversed);
    }
  };
  for (const AuditedPolicy* audited : {policies.gain, policies.loss}) {
    for (const Value name : std::views::keys(audited->policy().names->roles)) {
      if (chosen.empty() || std::ranges::any_of(chosen, [&](const Selection& selection) {
            return selection.has_name(audited->text(name));
          })) {
        reach(audited->text(name), false, 0);
      }
    }
  }
  for (; !pending.empty(); pending.pop_front()) {
    const auto& [name, is_reversed] = pending.front();
    for (AuditedPolicy* audited : {policies.gain, policies.loss}) {
      for (const policy::NameLink& link : audited->index().read_by(audited->name(name))) {
        reach(audited->text(link.role), is_reversed != link.is_excluded,
              distances_.at(pending.front()) + 1);
      }
    }
  }
}

bool Worklist::is_new(const Affected& affected) {
  budget_.spend(8);
  if (!distances_.contains({affected.role, false}) && !distances_.contains({affected.role, true})) {
    return false;
  }
  if (affected.by != nullptr && !affected.member) {
    return true;
  }
  // The separator bytes never occur in UTF-8, so keys are unambiguous.
  std::string key = (affected.direction == Direction::gain ? '+' : '-') + affected.role;
  for (const std::optional<Principal>* principal : {&affected.owner, &affected.member}) {
    key += *principal ? ((*principal)->is_representative ? '\xFD' : '\xFE') + (*principal)->name
                      : "\xFF";
  }
  return seen_.insert(std::move(key)).second;
}

void Worklist::add(Affected affected) {
  if (is_new(affected)) {
    queues_[{affected.role, affected.direction}].push_back(std::move(affected));
  }
}

void Worklist::add_first(std::vector<Affected> all_affected) {
  for (Affected& affected : std::views::reverse(all_affected)) {
    if (is_new(affected)) {
      queues_[{affected.role, affected.direction}].push_front(std::move(affected));
    }
  }
}

bool Worklist::may_cause(Direction direction) const {
  return std::ranges::any_of(std::views::keys(queues_), [&](const Key& key) {
    return causes(key.first, key.second, direction);
  });
}

std::optional<Affected> Worklist::take(ByDirection<bool> directions, const Interest& interest) {
  auto best = queues_.end();
  std::pair<bool, std::size_t> best_rank;
  for (auto queue = queues_.begin(); queue != queues_.end(); ++queue) {
    const auto& [role, change] = queue->first;
    for (const Direction effect : both_directions) {
      const auto distance = distances_.find({role, change != effect});
      if (!directions[effect] || distance == distances_.end()) {
        continue;
      }
      if (const std::pair rank(!interest(role, change), distance->second);
          best == queues_.end() || rank < best_rank) {
        best = queue;
        best_rank = rank;
      }
    }
    if (best != queues_.end() && best_rank == std::pair<bool, std::size_t>()) {
      break;
    }
    budget_.spend(1);
  }
  if (best == queues_.end()) {
    return std::nullopt;
  }
  Affected affected = std::move(best->second.front());
  best->second.pop_front();
  if (best->second.empty()) {
    queues_.erase(best);
  }
  return affected;
}

}  // namespace rtcheck::audit
