#include "authz/audit/diff/worklist.hpp"

#include <fmt/format.h>

namespace rtcheck::audit {

Agenda::Agenda(std::span<const Selection> chosen, ByDirection<Survey*> surveys)
    : budget_(surveys.gain->budget()) {
  std::deque<std::pair<std::string, bool>> pending;
  const auto reach = [&](std::string_view name, bool is_reversed, std::size_t distance) {
    if (distances_.emplace(std::pair(name, is_reversed), distance).second) {
      pending.emplace_back(name, is_reversed);
    }
  };
  for (const Survey* survey : {surveys.gain, surveys.loss}) {
    for (const Value name : std::views::keys(survey->policy().names->roles)) {
      if (chosen.empty() || std::ranges::any_of(chosen, [&](const Selection& selection) {
            return selection.has_name(survey->text(name));
          })) {
        reach(survey->text(name), false, 0);
      }
    }
  }
  for (; !pending.empty(); pending.pop_front()) {
    const auto& [name, is_reversed] = pending.front();
    for (Survey* survey : {surveys.gain, surveys.loss}) {
      for (const policy::NameLink& link : survey->index().read_by(survey->name(name))) {
        reach(survey->text(link.role), is_reversed != link.is_excluded,
              distances_.at(pending.front()) + 1);
      }
    }
  }
}

bool Agenda::is_new(const Suspect& suspect) {
  budget_.spend(8);
  if (!distances_.contains({suspect.role, false}) && !distances_.contains({suspect.role, true})) {
    return false;
  }
  if (suspect.by != nullptr && !suspect.member) {
    return true;
  }
  // The bytes that part the names are not UTF-8.
  std::string key = (suspect.direction == Direction::gain ? '+' : '-') + suspect.role;
  for (const std::optional<Principal>* principal : {&suspect.owner, &suspect.member}) {
    key += *principal ? ((*principal)->is_stranger ? '\xFD' : '\xFE') + (*principal)->name : "\xFF";
  }
  return seen_.insert(std::move(key)).second;
}

void Agenda::add(Suspect suspect) {
  if (is_new(suspect)) {
    queues_[{suspect.role, suspect.direction}].push_back(std::move(suspect));
  }
}

void Agenda::add_first(std::vector<Suspect> suspects) {
  for (Suspect& suspect : std::views::reverse(suspects)) {
    if (is_new(suspect)) {
      queues_[{suspect.role, suspect.direction}].push_front(std::move(suspect));
    }
  }
}

bool Agenda::may_cause(Direction direction) const {
  return std::ranges::any_of(std::views::keys(queues_), [&](const Key& key) {
    return causes(key.first, key.second, direction);
  });
}

std::optional<Suspect> Agenda::take(ByDirection<bool> directions, const Interest& interest) {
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
  Suspect suspect = std::move(best->second.front());
  best->second.pop_front();
  if (best->second.empty()) {
    queues_.erase(best);
  }
  return suspect;
}

}  // namespace rtcheck::audit
