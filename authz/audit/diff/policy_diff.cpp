#include "authz/audit/diff/policy_diff.hpp"

#include <fmt/format.h>

#include "authz/audit/diff/worklist.hpp"
#include "authz/audit/diff/declarations.hpp"
#include "authz/audit/diff/new_statements.hpp"
#include "authz/audit/queries/containment.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::audit {
namespace {

/// Each combination of them is compared.
constexpr std::size_t most_changed_defaults = 6;
constexpr std::size_t most_doubts = 10;
/// For further role names, once the verdict is known and the list is too long to be whole.
constexpr std::uint64_t steps_for_more_examples = 1'500'000;

/// What the comparisons for different omitted parameters share.
struct Docket {
  ByDirection<Survey*> surveys;
  const DiffOptions& options;
  ByDirection<NewStatements> statements{};
  std::map<std::pair<std::string, Direction>, std::size_t> counts{};
  std::set<std::tuple<Direction, std::string, std::string, std::string>> listed{};
  PolicyDiff result{.is_ruled_out = {.gain = true, .loss = true}, .is_complete = true};

  void doubt(ByDirection<bool> directions, std::string text) {
    result.is_ruled_out.gain &= !directions.gain;
    result.is_ruled_out.loss &= !directions.loss;
    result.is_complete = false;
    if (result.doubts.size() < most_doubts && std::ranges::count(result.doubts, text) == 0) {
      result.doubts.push_back(std::move(text));
    }
  }
};

/// Follows a change from the statements that differ up through the memberships that really do. The
/// first membership to differ comes from such a statement, so what is never reached is the same.
class Propagation {
 public:
  Propagation(Docket& docket, const Omitted& omitted)
      : docket_(docket),
        after_(*docket.surveys.gain, omitted),
        before_(*docket.surveys.loss, omitted),
        gains_(after_, &before_),
        losses_(before_, &after_),
        tracker_(docket.surveys, docket.options.roles),
        agenda_(docket.options.roles, docket.surveys) {}

  void run() {
    PolicyDiff& result = docket_.result;
    const engine::Budget& budget = docket_.surveys.gain->budget();
    seed();
    while (advance({.gain = !result.is_found.gain, .loss = !result.is_found.loss})) {
    }
    // The verdict is known.
    try {
      for (std::uint64_t last = budget.spent() + steps_for_more_examples;
           (result.is_complete || budget.spent() < last) &&
           advance({.gain = true, .loss = true});) {
        last = result.is_complete ? budget.spent() + steps_for_more_examples : last;
      }
      result.is_complete &= std::ranges::none_of(
          both_directions, [&](Direction direction) { return agenda_.may_cause(direction); });
    } catch (const engine::Interrupted& interrupted) {
      result.is_complete = false;
      result.cause = cause_of(interrupted);
    }
  }

 private:
  /// With only named owners chosen, comparing their roles costs less than following the change.
  [[nodiscard]] bool is_direct() const {
    const std::vector<Selection>& chosen = docket_.options.roles;
    return !chosen.empty() && std::ranges::none_of(chosen, &Selection::is_pattern);
  }

  void seed() {
    std::set<Direction> effects;
    const auto suspect = [&](Direction direction, const policy::Statement& statement,
                             Survey& survey, bool is_whole) {
      Suspect next{.direction = direction,
                   .role = std::string(survey.text(statement.role)),
                   .by = is_whole ? nullptr : &statement,
                   .written_in = &survey};
      if (statement.owner.value.is_string()) {
        next.owner = {.name = std::string(survey.text(statement.owner.value))};
      }
      std::ranges::copy_if(
          both_directions, std::inserter(effects, effects.end()),
          [&](Direction effect) { return agenda_.causes(next.role, direction, effect); });
      if (!is_direct()) {
        agenda_.add(std::move(next));
      }
    };
    for (const Direction direction : both_directions) {
      Survey& survey = *docket_.surveys[direction];
      for (const policy::Statement& statement : docket_.statements[direction].unmatched) {
        suspect(direction, statement, survey, false);
      }
      for (const policy::Statement& ban : docket_.statements[direction].bans) {
        suspect(direction, ban, *docket_.surveys[reversed(direction)], false);
      }
      survey.policy().statements.for_each_general(
          [&](StatementId /*unused*/, const policy::Statement& statement) {
            if (reads_omitted(statement, survey.policy())) {
              suspect(direction, statement, survey, true);
            }
          });
    }
    for (const Direction direction : is_direct() ? effects : std::set<Direction>()) {
      seed_chosen(direction);
    }
  }

  void seed_chosen(Direction direction) {
    const Survey& survey = *docket_.surveys[direction];
    for (const Selection& selection : docket_.options.roles) {
      for (const Value name : std::views::keys(survey.policy().names->roles)) {
        if (selection.has_name(survey.text(name))) {
          agenda_.add({.direction = direction,
                       .role = std::string(survey.text(name)),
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
    const auto count = docket_.counts.find({role, direction});
    return count == docket_.counts.end() || count->second < docket_.options.limit;
  }

  /// False if nothing is left that could cause a difference in those directions.
  bool advance(ByDirection<bool> directions) {
    const std::optional<Suspect> suspect = agenda_.take(
        directions,
        [&](const std::string& role, Direction change) { return has_room(role, change); });
    if (suspect && suspect->owner && suspect->member) {
      examine(*suspect, *suspect->owner, *suspect->member);
    } else if (suspect) {
      agenda_.add_first(tracker_.narrow(*suspect));
    }
    return suspect.has_value();
  }

  void examine(const Suspect& suspect, const Principal& owner, const Principal& member) {
    const Direction direction = suspect.direction;
    const std::vector<Selection>& chosen = docket_.options.roles;
    const bool is_chosen = chosen.empty() || any_has(chosen, owner.name, suspect.role);
    const bool wants_example = is_chosen && has_room(suspect.role, direction);
    Surplus surplus =
        (direction == Direction::gain ? gains_ : losses_)
            .find({.owner = owner.name, .role = suspect.role, .member = member.name},
                  wants_example ? SurplusFinder::Wanted::example : SurplusFinder::Wanted::verdict);
    if (surplus.example) {
      record({.direction = direction,
              .owner = owner.name,
              .role = suspect.role,
              .owner_is_stranger = owner.is_stranger,
              .member_is_stranger = member.is_stranger,
              .example = std::move(*surplus.example)});
    } else if (wants_example && !surplus.is_ruled_out) {
      if (surplus.is_over_budget) {
        docket_.result.cause = Cause::budget;
      }
      docket_.doubt({.gain = direction == Direction::gain, .loss = direction == Direction::loss},
                    fmt::format("a {} of {}.{} for {} was neither found nor ruled out{}",
                                direction == Direction::gain ? "gain" : "loss",
                                policy::principal_text(owner.name), policy::name_text(suspect.role),
                                policy::principal_text(member.name),
                                surplus.is_over_budget ? " within the budget" : ""));
    } else if (is_chosen && !surplus.is_ruled_out) {
      docket_.result.is_complete = false;
    }
    if (surplus.may_differ && !is_direct()) {
      tracker_.for_each_consequence(suspect, [&](Suspect next) { agenda_.add(std::move(next)); });
    }
  }

  void record(Difference difference) {
    const Direction direction = difference.direction;
    const Example& example = difference.example;
    docket_.result.is_found[direction] = true;
    docket_.result.is_ruled_out[direction] = false;
    if (!docket_.listed
             .emplace(direction, difference.owner, difference.role, example.request.member)
             .second) {
      return;
    }
    ++docket_.counts[{difference.role, direction}];
    difference.otherwise =
        example.decided_by(docket_.surveys[reversed(direction)]->decider()).answer.verdict;
    const std::function<void(const authz::Permit&)> cite = [&](const authz::Permit& permit) {
      const auto& steps = permit.proof.steps;
      const auto* step = std::ranges::find_if(steps, [&](const authz::ProofStep& each) {
        return std::ranges::binary_search(docket_.statements[direction].ids, each.statement);
      });
      difference.source =
          permit.loaded.checked.citation((step == steps.end() ? steps.begin() : step)->statement);
    };
    std::ignore = docket_.surveys[direction]->decider().answer(
        example.request, {}, {.written_role = example.role, .witness = &cite});
    docket_.result.differences.push_back(std::move(difference));
  }

  Docket& docket_;
  OpenPolicy after_;
  OpenPolicy before_;
  SurplusFinder gains_;
  SurplusFinder losses_;
  Tracker tracker_;
  Agenda agenda_;
};

void compare_memberships(Docket& docket, std::span<const std::string> defaults) {
  for (const Direction direction : both_directions) {
    const Survey& survey = *docket.surveys[direction];
    docket.statements[direction] = new_statements(survey, *docket.surveys[reversed(direction)]);
    for (const StatementId id : docket.statements[direction].ids) {
      docket.result.statements[direction].push_back(survey.policy().citation(id));
    }
  }
  if (defaults.size() > most_changed_defaults) {
    docket.doubt({.gain = true, .loss = true},
                 "too many defaults have changed to try every request that omits some");
    defaults = defaults.first(most_changed_defaults);
  }
  for (std::size_t subset = 0; subset < std::size_t{1} << defaults.size(); ++subset) {
    Omitted omitted;
    for (std::size_t i = 0; i < defaults.size(); ++i) {
      if (((subset >> i) & 1U) != 0) {
        omitted.insert(defaults[i]);
      }
    }
    Propagation(docket, omitted).run();
  }
}

}  // namespace

PolicyDiff compare(const authz::Decider& before, const authz::Decider& after,
                   const DiffOptions& options) {
  engine::Budget budget(options.allowance);
  Survey old_survey(before, budget, options.given);
  Survey new_survey(after, budget, options.given);
  Docket docket{.surveys = {.gain = &new_survey, .loss = &old_survey}, .options = options};
  require_defined(options.roles, {&old_survey, &new_survey});
  DeclarationChanges declarations = compare_declarations(old_survey.policy(), new_survey.policy());
  docket.result.notes = std::move(declarations.notes);
  for (std::string& doubt : declarations.doubts) {
    docket.doubt({.gain = true, .loss = true}, std::move(doubt));
  }
  std::erase_if(declarations.defaults,
                [&](const std::string& name) { return options.given.contains(name); });
  try {
    compare_memberships(docket, declarations.defaults);
  } catch (const engine::Interrupted& interrupted) {
    docket.doubt({.gain = true, .loss = true}, interruption_text(interrupted, options.allowance));
    docket.result.cause = cause_of(interrupted);
  }
  std::ranges::sort(docket.result.differences, {}, [](const Difference& each) {
    // What stands for many comes first.
    return std::make_tuple(each.direction, std::cref(each.role), !each.owner_is_stranger,
                           std::cref(each.owner), !each.member_is_stranger,
                           std::cref(each.example.request.member));
  });
  return std::move(docket.result);
}

}  // namespace rtcheck::audit
