#include "authz/audit/diff/policy_diff.hpp"

#include <fmt/format.h>

#include "authz/audit/diff/declarations.hpp"
#include "authz/audit/diff/new_statements.hpp"
#include "authz/audit/diff/worklist.hpp"
#include "authz/audit/queries/containment.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::audit {
namespace {

/// The policies are compared once for each subset of the changed defaults.
constexpr std::size_t max_changed_defaults = 6;
constexpr std::size_t max_doubts = 10;
/// The steps spent on further role names, once the verdict is known and the list cannot be
/// complete.
constexpr std::uint64_t steps_for_more_examples = 1'500'000;

/// What the comparisons for different omitted parameters share.
struct DiffState {
  ByDirection<AuditedPolicy*> policies;
  const DiffOptions& options;
  ByDirection<NewStatements> statements{};
  std::map<std::pair<std::string, Direction>, std::size_t> counts{};
  std::set<std::tuple<Direction, std::string, std::string, std::string>> listed{};
  PolicyDiff result{.is_ruled_out = {.gain = true, .loss = true}, .is_complete = true};

  void doubt(ByDirection<bool> directions, std::string text) {
    result.is_ruled_out.gain &= !directions.gain;
    result.is_ruled_out.loss &= !directions.loss;
    result.is_complete = false;
    if (result.doubts.size() < max_doubts && std::ranges::count(result.doubts, text) == 0) {
      result.doubts.push_back(std::move(text));
    }
  }
};

/// Propagates a change from the statements that differ to the memberships that really differ. The
/// first membership to differ comes from such a statement, so any that is never reached is
/// unchanged.
class Propagation {
 public:
  Propagation(DiffState& state, const Omitted& omitted)
      : state_(state),
        after_(*state.policies.gain, omitted),
        before_(*state.policies.loss, omitted),
        gains_(after_, &before_),
        losses_(before_, &after_),
        propagation_(state.policies, state.options.roles),
        worklist_(state.options.roles, state.policies) {}

  void run() {
    PolicyDiff& result = state_.result;
    const engine::Budget& budget = state_.policies.gain->budget();
    seed();
    while (advance({.gain = !result.is_found.gain, .loss = !result.is_found.loss})) {
    }
    // The verdict is known by now. What follows only finds more examples.
    try {
      for (std::uint64_t last = budget.spent() + steps_for_more_examples;
           (result.is_complete || budget.spent() < last) &&
           advance({.gain = true, .loss = true});) {
        last = result.is_complete ? budget.spent() + steps_for_more_examples : last;
      }
      result.is_complete &= std::ranges::none_of(
          both_directions, [&](Direction direction) { return worklist_.may_cause(direction); });
    } catch (const engine::Interrupted& interrupted) {
      result.is_complete = false;
      result.cause = cause_of(interrupted);
    }
  }

 private:
  /// With only named owners chosen, comparing their roles costs less than following the change.
  [[nodiscard]] bool is_direct() const {
    const std::vector<Selection>& chosen = state_.options.roles;
    return !chosen.empty() && std::ranges::none_of(chosen, &Selection::is_pattern);
  }

  void seed() {
    std::set<Direction> effects;
    const auto affected = [&](Direction direction, const policy::Statement& statement,
                              AuditedPolicy& audited, bool is_whole) {
      Affected next{.direction = direction,
                    .role = std::string(audited.text(statement.role)),
                    .by = is_whole ? nullptr : &statement,
                    .written_in = &audited};
      if (statement.owner.value.is_string()) {
        next.owner = {.name = std::string(audited.text(statement.owner.value))};
      }
      std::ranges::copy_if(
          both_directions, std::inserter(effects, effects.end()),
          [&](Direction effect) { return worklist_.causes(next.role, direction, effect); });
      if (!is_direct()) {
        worklist_.add(std::move(next));
      }
    };
    for (const Direction direction : both_directions) {
      AuditedPolicy& audited = *state_.policies[direction];
      for (const policy::Statement& statement : state_.statements[direction].unmatched) {
        affected(direction, statement, audited, false);
      }
      for (const policy::Statement& ban : state_.statements[direction].bans) {
        affected(direction, ban, *state_.policies[reversed(direction)], false);
      }
      audited.policy().statements.for_each_general(
          [&](StatementId /*unused*/, const policy::Statement& statement) {
            if (reads_omitted(statement, audited.policy())) {
              affected(direction, statement, audited, true);
            }
          });
    }
    for (const Direction direction : is_direct() ? effects : std::set<Direction>()) {
      seed_chosen(direction);
    }
  }

  void seed_chosen(Direction direction) {
    const AuditedPolicy& audited = *state_.policies[direction];
    for (const Selection& selection : state_.options.roles) {
      for (const Value name : std::views::keys(audited.policy().names->roles)) {
        if (selection.has_name(audited.text(name))) {
          worklist_.add({.direction = direction,
                         .role = std::string(audited.text(name)),
                         .owner = Principal{.name = selection.owner}});
        }
      }
    }
  }

  [[nodiscard]] bool reads_omitted(const policy::Statement& statement,
                                   const policy::Policy& checked) const {
    return find_leaf(statement, [&](const policy::Expression& leaf) {
             return is_parameter(leaf) &&
                    after_.omitted().contains(checked.names->parameters[leaf.parameter].name);
           }) != nullptr;
  }

  [[nodiscard]] bool has_room(const std::string& role, Direction direction) const {
    const auto count = state_.counts.find({role, direction});
    return count == state_.counts.end() || count->second < state_.options.limit;
  }

  /// False if nothing is left that could cause a difference in those directions.
  bool advance(ByDirection<bool> directions) {
    const std::optional<Affected> affected = worklist_.take(
        directions,
        [&](const std::string& role, Direction change) { return has_room(role, change); });
    if (affected && affected->owner && affected->member) {
      examine(*affected, *affected->owner, *affected->member);
    } else if (affected) {
      worklist_.add_first(propagation_.narrow(*affected));
    }
    return affected.has_value();
  }

  void examine(const Affected& affected, const Principal& owner, const Principal& member) {
    const Direction direction = affected.direction;
    const std::vector<Selection>& chosen = state_.options.roles;
    const bool is_chosen = chosen.empty() || any_has(chosen, owner.name, affected.role);
    const bool wants_example = is_chosen && has_room(affected.role, direction);
    Containment containment =
        (direction == Direction::gain ? gains_ : losses_)
            .find({.owner = owner.name, .role = affected.role, .member = member.name},
                  wants_example ? ContainmentChecker::Wanted::example
                                : ContainmentChecker::Wanted::verdict);
    if (containment.example) {
      record({.direction = direction,
              .owner = owner.name,
              .role = affected.role,
              .owner_is_representative = owner.is_representative,
              .member_is_representative = member.is_representative,
              .example = std::move(*containment.example)});
    } else if (wants_example && !containment.is_ruled_out) {
      if (containment.is_over_budget) {
        state_.result.cause = Cause::budget;
      }
      state_.doubt({.gain = direction == Direction::gain, .loss = direction == Direction::loss},
                   fmt::format("a {} of {}.{} for {} was neither found nor ruled out{}",
                               direction == Direction::gain ? "gain" : "loss",
                               policy::principal_text(owner.name), policy::name_text(affected.role),
                               policy::principal_text(member.name),
                               containment.is_over_budget ? " within the budget" : ""));
    } else if (is_chosen && !containment.is_ruled_out) {
      state_.result.is_complete = false;
    }
    if (containment.may_differ && !is_direct()) {
      propagation_.for_each_consequence(affected,
                                        [&](Affected next) { worklist_.add(std::move(next)); });
    }
  }

  void record(Difference difference) {
    const Direction direction = difference.direction;
    const Example& example = difference.example;
    state_.result.is_found[direction] = true;
    state_.result.is_ruled_out[direction] = false;
    if (!state_.listed.emplace(direction, difference.owner, difference.role, example.request.member)
             .second) {
      return;
    }
    ++state_.counts[{difference.role, direction}];
    difference.otherwise =
        example.decided_by(state_.policies[reversed(direction)]->decider()).answer.verdict;
    const std::function<void(const authz::Permit&)> cite = [&](const authz::Permit& permit) {
      const auto& steps = permit.proof.steps;
      const auto* step = std::ranges::find_if(steps, [&](const authz::ProofStep& each) {
        return std::ranges::binary_search(state_.statements[direction].ids, each.statement);
      });
      difference.source =
          permit.loaded.checked.citation((step == steps.end() ? steps.begin() : step)->statement);
    };
    std::ignore = state_.policies[direction]->decider().answer(
        example.request, {}, {.written_role = example.role, .witness = &cite});
    state_.result.differences.push_back(std::move(difference));
  }

  DiffState& state_;
  OpenPolicy after_;
  OpenPolicy before_;
  ContainmentChecker gains_;
  ContainmentChecker losses_;
  ChangePropagation propagation_;
  Worklist worklist_;
};

void compare_memberships(DiffState& state, std::span<const std::string> defaults) {
  for (const Direction direction : both_directions) {
    const AuditedPolicy& audited = *state.policies[direction];
    state.statements[direction] = new_statements(audited, *state.policies[reversed(direction)]);
    for (const StatementId id : state.statements[direction].ids) {
      state.result.statements[direction].push_back(audited.policy().citation(id));
    }
  }
  if (defaults.size() > max_changed_defaults) {
    state.doubt({.gain = true, .loss = true},
                "too many defaults have changed to try every request that omits some");
    defaults = defaults.first(max_changed_defaults);
  }
  for (std::size_t subset = 0; subset < std::size_t{1} << defaults.size(); ++subset) {
    Omitted omitted;
    for (std::size_t i = 0; i < defaults.size(); ++i) {
      if (((subset >> i) & 1U) != 0) {
        omitted.insert(defaults[i]);
      }
    }
    Propagation(state, omitted).run();
  }
}

}  // namespace

PolicyDiff compare(const authz::Decider& before, const authz::Decider& after,
                   const DiffOptions& options) {
  engine::Budget budget(options.allowance);
  AuditedPolicy old_policy(before, budget, options.given);
  AuditedPolicy new_policy(after, budget, options.given);
  DiffState state{.policies = {.gain = &new_policy, .loss = &old_policy}, .options = options};
  require_defined(options.roles, {&old_policy, &new_policy});
  DeclarationChanges declarations = compare_declarations(old_policy.policy(), new_policy.policy());
  state.result.notes = std::move(declarations.notes);
  for (std::string& doubt : declarations.doubts) {
    state.doubt({.gain = true, .loss = true}, std::move(doubt));
  }
  std::erase_if(declarations.defaults,
                [&](const std::string& name) { return options.given.contains(name); });
  try {
    compare_memberships(state, declarations.defaults);
  } catch (const engine::Interrupted& interrupted) {
    state.doubt({.gain = true, .loss = true}, interruption_text(interrupted, options.allowance));
    state.result.cause = cause_of(interrupted);
  }
  std::ranges::sort(state.result.differences, {}, [](const Difference& each) {
    // Representatives come before named principals.
    return std::make_tuple(each.direction, std::cref(each.role), !each.owner_is_representative,
                           std::cref(each.owner), !each.member_is_representative,
                           std::cref(each.example.request.member));
  });
  return std::move(state.result);
}

}  // namespace rtcheck::audit
