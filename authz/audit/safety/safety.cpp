#include "authz/audit/safety/safety.hpp"

#include <fmt/format.h>

#include "authz/audit/queries/containment.hpp"
#include "authz/audit/queries/given.hpp"
#include "authz/audit/queries/representatives.hpp"
#include "authz/audit/safety/edit_search.hpp"
#include "authz/library/decide/parameters.hpp"
#include "authz/library/decide/written_role.hpp"
#include "authz/library/explain/unknown_names.hpp"
#include "authz/support/diagnostics.hpp"
#include "policy/check/key_use.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::audit {
namespace {

using Asked = SafetyQuestion::Kind;

/// With exclusions, the bounding policy may allow what no real edit achieves, for one member after
/// another.
constexpr std::size_t max_fruitless_searches = 8;

std::string added_text(const policy::Statement& statement, const engine::ValuePool& pool) {
  std::vector<std::string> attributes;
  attributes.reserve(statement.attributes.size());
  for (const auto& [name, span, value] : statement.attributes) {
    attributes.push_back(fmt::format("{}: {}", pool.text(name),
                                     value ? policy::constant_literal(value->value, pool) : "_"));
  }
  return fmt::format("{}.{}{} <- {}", policy::principal_literal(pool.text(statement.owner.value)),
                     policy::name_literal(pool.text(statement.role)),
                     attributes.empty() ? "" : fmt::format("({})", fmt::join(attributes, ", ")),
                     policy::principal_literal(pool.text(statement.body.operands[1].value)));
}

/// Turns the safety question into membership of an extra role. Its members are the principals who
/// violate the property or, for a loss, those who have the role to lose.
class Analysis {
 public:
  Analysis(AuditedPolicy& present, const SafetyQuestion& asked, Safety& result)
      : present_(present),
        asked_(asked),
        result_(result),
        reachable_(present, asked.no_growth, asked.no_shrinkage) {
    check_input();
    const policy::Formula role = read(asked.role, policy::Requested::role);
    name_ = reachable_.fresh_name("question");
    if (asked.kind == Asked::overlap) {
      const policy::Formula other = read(asked.other, policy::Requested::role);
      add_question(name_, {role, other});
      add_question(reachable_.fresh_name("first"), {role});
      add_question(reachable_.fresh_name("second"), {other});
    } else if (asked.kind == Asked::excess) {
      const policy::Formula bound = read(asked.other, policy::Requested::body);
      bound_reads_role_ = reads_role(bound);
      add_question(name_, {role, policy::negation_of(bound)});
    } else {
      add_question(name_, {role});
    }
  }

  void run() {
    Approximation widest(*this, Value::unbound());
    note_reliances(widest.cone, widest.bounds);
    const std::unique_ptr<const authz::Decider> unchanged = reachable_.edited(questions_, {});
    const AuditedPolicy today(*unchanged, present_.budget(), asked_.given);
    OpenPolicy now(today);
    if (is_wrong_already(now)) {
      return;
    }
    ContainmentChecker finder = is_loss() ? ContainmentChecker(now, &widest.open)
                                          : ContainmentChecker(widest.open, nullptr);
    std::size_t searches = 0;
    for (const Principal& member : members_in(widest.bounds)) {
      const Danger danger = danger_for(member, finder);
      if (danger.is_ruled_out) {
        continue;
      }
      if (searches++ < max_fruitless_searches &&
          (finds_edits(widest, member, danger) || finds_direct_edits(member))) {
        return;
      }
      if (result_.doubt.empty()) {
        result_.cause = danger.is_over_budget ? Cause::budget : Cause::none;
        result_.doubt = fmt::format(
            "for {}, {}", policy::principal_text(member.name),
            !danger.witnesses.empty()
                ? "the bounds on all futures leave it open, but no edit was found that does it"
                : "it was not settled; a larger budget may help, unless products, an endless "
                  "recursion or an undefined membership are the cause");
      }
    }
    result_.finding = result_.doubt.empty() ? Safety::Finding::safe : Safety::Finding::unknown;
  }

 private:
  /// Whether one member can violate the property.
  struct Danger {
    bool is_ruled_out = false;
    bool is_over_budget = false;
    /// Each witness alone shows the violation: one request, or for an overlap one for each role.
    std::vector<std::vector<Example>> witnesses{};
  };

  /// A bounding policy, and the objects needed to query it.
  struct Approximation {
    Approximation(Analysis& analysis, Value only_added)
        : bounding(analysis.reachable_.bounding(
              analysis.questions_,
              analysis.is_loss() ? ReachablePolicies::Side::lower : ReachablePolicies::Side::upper,
              only_added)),
          bounds(*bounding.decider, analysis.present_.budget(), analysis.asked_.given),
          cone(bounds.search_context()),
          open(bounds) {
      cone.add(analysis.goal());
    }

    ReachablePolicies::BoundingPolicy bounding;
    AuditedPolicy bounds;
    policy::Cone cone;
    OpenPolicy open;
  };

  void add_question(Value owner, std::vector<policy::Formula> parts) {
    const engine::ParameterId clock = present_.policy().clock();
    if (clock != engine::none<engine::ParameterId> && !present_.policy().fixes_clock() &&
        !asked_.given.contains(std::string(policy::clock_parameter))) {
      parts.push_back(policy::at_least(clock, Value::small(now_)));
    }
    questions_.push_back({.owner = policy::Expression::of(owner),
                          .role = name_,
                          .body = {.parts = std::move(parts)}});
  }

  Containment containment_for(const policy::Statement& question, const Principal& member,
                              ContainmentChecker& finder) {
    return finder.find({.owner = std::string(reachable_.pool().text(question.owner.value)),
                        .role = std::string(reachable_.pool().text(name_)),
                        .member = member.name},
                       ContainmentChecker::Wanted::example);
  }

  Danger danger_for(const Principal& member, ContainmentChecker& finder) {
    Danger danger;
    std::vector<Example> apart;
    for (const policy::Statement& question : std::span(questions_).subspan(1)) {
      Containment containment = containment_for(question, member, finder);
      if (containment.is_ruled_out) {
        return {.is_ruled_out = true};
      }
      danger.is_over_budget |= containment.is_over_budget;
      if (containment.example) {
        apart.push_back(std::move(*containment.example));
      }
    }
    Containment whole = containment_for(questions_.front(), member, finder);
    // A member whose membership of the `--bounded` body is undefined counts as outside it, although
    // the question is then undefined too.
    danger.is_ruled_out = asked_.kind != Asked::overlap && whole.is_ruled_out &&
                          !(bound_reads_role_ && whole.may_differ);
    danger.is_over_budget |= whole.is_over_budget;
    if (whole.example) {
      danger.witnesses.push_back({std::move(*whole.example)});
    }
    if (apart.size() == 2) {
      danger.witnesses.push_back(std::move(apart));
    }
    return danger;
  }

  bool finds_edits(const Approximation& approximation, const Principal& member,
                   const Danger& danger) {
    for (std::vector<Example> examples : danger.witnesses) {
      if (const std::optional<Edits> edits =
              EditSearch(reachable_, approximation.bounding, approximation.bounds, questions_,
                         examples, !is_loss())
                  .run(approximation.cone, present_.policy().statements)) {
        report(member, examples, *edits);
        return true;
      }
    }
    return false;
  }

  /// Searches with only this member added to roles, which is enough for most violations.
  bool finds_direct_edits(const Principal& member) {
    if (is_loss()) {
      return false;
    }
    Approximation direct(*this, present_.policy().canonical(reachable_.pool().string(member.name)));
    ContainmentChecker finder(direct.open, nullptr);
    return finds_edits(direct, member, danger_for(member, finder));
  }

  [[nodiscard]] bool is_loss() const { return asked_.kind == Asked::loss; }
  [[nodiscard]] Role goal() const { return {.owner = name_, .name = name_}; }

  [[nodiscard]] std::vector<Principal> members_in(const AuditedPolicy& audited) const {
    return asked_.kind == Asked::gain || asked_.kind == Asked::loss
               ? std::vector<Principal>{{.name = asked_.other}}
               : possible_members(goal(), audited);
  }

  void check_input() {
    result_.warnings = check_values(present_.decider(), asked_.given);
    if (!engine::is_valid_utf8(asked_.other)) {
      throw InputError("a name in the question is not UTF-8",
                       "convert it; names compare byte for byte");
    }
    if (asked_.kind == Asked::gain || is_loss()) {
      if (auto slip = authz::misspelt_member(asked_.other, present_.policy())) {
        result_.warnings.push_back(std::move(*slip));
      }
    }
    if (has_keys(present_.policy())) {
      result_.warnings.push_back(uncounted_credentials(
          "a credential makes its signer's roles grow, so trust only those who sign none"));
    }
    std::set<std::string> idle;
    for (const std::vector<Selection>* trusted : {&asked_.no_growth, &asked_.no_shrinkage}) {
      for (const Selection& selection : *trusted) {
        const engine::ValuePool& pool = present_.policy().pool;
        const bool is_mentioned = (selection.is_pattern || pool.find_string(selection.owner)) &&
                                  (!selection.name || pool.find_string(*selection.name));
        if (!is_mentioned && idle.insert(selection.written).second) {
          result_.warnings.push_back(
              {.severity = Severity::warning,
               .message = fmt::format("the policy never mentions `{}`", selection.written),
               .hint = "check its spelling"});
        }
      }
    }
  }

  /// Unknown names are errors, since a misspelt role would be reported as safe.
  policy::Formula read(const std::string& text, policy::Requested what) {
    std::vector<Diagnostic> errors;
    const std::optional<policy::Formula> formula =
        authz::read_written_role(text, present_.policy(), reachable_.pool(), errors, what);
    if (!formula) {
      throw InputError(std::move(errors));
    }
    for_each_membership(*formula, [&](const policy::Formula& role, bool /*unused*/) {
      if (auto slip = authz::unknown_in(role, present_.index(), reachable_.pool())) {
        slip->severity = Severity::error;
        throw InputError({std::move(*slip)});
      }
    });
    return *formula;
  }

  bool is_wrong_already(OpenPolicy& now) {
    ContainmentChecker finder(now, nullptr);
    for (const Principal& member : members_in(now.audited())) {
      Danger held = danger_for(member, finder);
      if (is_loss() ? held.is_ruled_out : !held.witnesses.empty()) {
        held.witnesses.push_back({{.request = {.member = member.name, .with = asked_.given}}});
        report(member, held.witnesses.front(), {});
        return true;
      }
    }
    return false;
  }

  /// Turns an example of a question into one of the role that was asked about.
  [[nodiscard]] Example request_for(const std::string& role, Example example) const {
    // `now` need not be shown if it is the current time.
    std::erase_if(example.request.with, [&](const auto& entry) {
      const auto* time = std::get_if<std::int64_t>(&entry.second);
      return entry.first == policy::clock_parameter && !present_.policy().fixes_clock() &&
             time != nullptr && *time == now_;
    });
    example.role = role;
    example.condition.clear();
    return example;
  }

  void report(const Principal& member, const std::vector<Example>& examples, const Edits& edits) {
    const policy::Policy& checked = present_.policy();
    for (const policy::Statement& statement : edits.added) {
      result_.edits.push_back(
          {.is_addition = true,
           .owner = std::string(reachable_.pool().text(statement.owner.value)),
           .statement = {.file = "", .line = 0, .text = added_text(statement, reachable_.pool())}});
    }
    for (const StatementId id : edits.dropped) {
      const Value owner = head_of(id, checked.statements).owner;
      result_.edits.push_back({.is_addition = false,
                               .owner = owner.is_string()
                                            ? std::optional<std::string>(checked.pool.text(owner))
                                            : std::nullopt,
                               .statement = checked.citation(id)});
    }
    result_.finding = Safety::Finding::unsafe;
    result_.example = request_for(asked_.role, examples.front());
    if (asked_.kind == Asked::overlap) {
      result_.other_example = request_for(asked_.other, examples.back());
    }
    result_.member_is_representative = member.is_representative;
    result_.doubt.clear();
    result_.cause = Cause::none;
  }

  void note_reliances(const policy::Cone& cone, const AuditedPolicy& bounds) {
    for (const Role reached : cone.roles()) {
      const auto [role, side] = reachable_.original_of(reached);
      if (reached == goal() ||
          (role.owner.is_string() && cone.has({.owner = {}, .name = reached.name}) &&
           !reachable_.is_trusted(role, side, bounds.pool()))) {
        continue;
      }
      result_.reliances.push_back(
          {.owner = role.owner.is_string() ? std::optional<std::string>(bounds.text(role.owner))
                                           : std::nullopt,
           .role = std::string(bounds.text(role.name)),
           .must_not_grow = side == ReachablePolicies::Side::upper,
           .is_trusted = reachable_.is_trusted(role, side, bounds.pool())});
    }
    std::ranges::sort(result_.reliances);
  }

  AuditedPolicy& present_;
  const SafetyQuestion& asked_;
  Safety& result_;
  ReachablePolicies reachable_;
  /// The role name of the questions, and the owner of the first.
  Value name_;
  /// The first question asks everything in one request. An overlap adds one for each role, since
  /// the two may be held with different parameter values.
  std::vector<policy::Statement> questions_;
  bool bound_reads_role_ = false;
  std::int64_t now_ = authz::current_time();
};

}  // namespace

Safety analyze(const authz::Decider& decider, const SafetyQuestion& question,
               const engine::Allowance& allowance) {
  engine::Budget budget(allowance);
  AuditedPolicy present(decider, budget);
  Safety result;
  try {
    Analysis(present, question, result).run();
  } catch (const engine::Interrupted& interrupted) {
    result.doubt = interruption_text(interrupted, allowance);
    result.cause = cause_of(interrupted);
  }
  return result;
}

}  // namespace rtcheck::audit
