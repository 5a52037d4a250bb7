#include "authz/audit/safety/edit_search.hpp"

#include <bit>

namespace rtcheck::audit {
namespace {

rtcheck::Value any_value_of(const policy::Parameter& parameter) {
  switch (parameter.sort.value_or(engine::Sorts::integer)) {
    case engine::Sorts::string: return std::string("x");
    case engine::Sorts::boolean: return false;
    case engine::Sorts::list: return std::vector<ListItem>();
    default: return std::int64_t{0};
  }
}

}  // namespace

std::optional<Edits> EditSearch::run(const policy::Cone& cone,
                                     const policy::StatementList& statements) {
  Edits edits;
  for (const bool fills : {false, true}) {
    for (const Example& example : examples_) {
      if (fills) {
        fill_upper_roles(cone, example.request, edits);
      } else if (grants_) {
        borrow_from_proof(example, Attributes::as_proved, edits);
      }
    }
    for (std::vector<StatementId> dropped : {droppable(cone, statements), {}}) {
      edits.dropped = std::move(dropped);
      if (succeeds(edits)) {
        minimize(edits);
        return edits;
      }
    }
  }
  return std::nullopt;
}

/// Adds a statement for each membership that a proof in the bounding policy assumes an untrusted
/// owner to grant.
void EditSearch::borrow_from_proof(const Example& request, Attributes attributes, Edits& edits) {
  const std::function<void(const authz::Permit&)> borrow = [&](const authz::Permit& permit) {
    const auto copy = [&](Value value) {
      return reachable_.pool().copy_of(value, *permit.question.pool);
    };
    for (const authz::ProofStep& step : permit.proof.steps) {
      if (const StatementId own = bounding_.origins[step.statement];
          own != engine::none<StatementId>) {
        needed_.insert(own);
      } else if (step.role != questions_.front().role) {
        policy::Statement& added = edits.added.emplace_back(
            policy::Statement{.owner = policy::Expression::of(copy(step.owner)),
                              .role = step.role,
                              .body = policy::member_is(copy(step.member))});
        for (const authz::AttributeValue& attribute : permit.proof.attributes[step.attributes]) {
          added.attributes.push_back(
              {.name = attribute.name,
               .span = {},
               .value = attributes == Attributes::as_proved
                            ? std::optional(policy::Expression::of(copy(attribute.value)))
                            : std::nullopt});
        }
      }
    }
  };
  bounds_.budget().spend(bounds_.decider()
                             .answer(request.request, {.budget = bounds_.share()},
                                     {.written_role = request.role, .witness = &borrow})
                             .steps);
}

/// Puts the member into each role whose upper bound is read, such as a ban that would take a role
/// away.
void EditSearch::fill_upper_roles(const policy::Cone& cone, const Request& request, Edits& edits) {
  for (const Role role : cone.roles()) {
    if (role.owner.is_string() && role.name != questions_.front().role &&
        reachable_.original_of(role).second == ReachablePolicies::Side::upper) {
      borrow_from_proof(Example::of({.owner = std::string(bounds_.text(role.owner)),
                                     .role = std::string(bounds_.text(role.name)),
                                     .member = request.member},
                                    {}, request.with),
                        Attributes::every_value, edits);
    }
  }
}

/// The statements that may be dropped from the roles whose lower bound is read.
std::vector<StatementId> EditSearch::droppable(const policy::Cone& cone,
                                               const policy::StatementList& statements) const {
  boost::unordered_flat_set<Role> lower_roles;
  std::set<Value> names;
  for (const Role role : cone.roles()) {
    if (const auto [original, side] = reachable_.original_of(role);
        side == ReachablePolicies::Side::lower) {
      lower_roles.insert(original);
      names.insert(original.name);
    }
  }
  std::vector<StatementId> ids;
  for (const StatementId id : statements.ids()) {
    const Role head = head_of(id, statements);
    const bool is_read =
        head.owner.is_unbound()
            ? names.contains(head.name)
            : lower_roles.contains(head) || lower_roles.contains({.owner = {}, .name = head.name});
    if (is_read && reachable_.may_drop(head) && !needed_.contains(id)) {
      ids.push_back(id);
    }
  }
  return ids;
}

bool EditSearch::succeeds(const Edits& edits) {
  const std::unique_ptr<const authz::Decider> edited = reachable_.edited(questions_, edits);
  std::vector<Example> examples = examples_;
  for (Example& example : examples) {
    if (!has_wanted_answer(*edited, example)) {
      return false;
    }
  }
  examples_ = std::move(examples);
  return true;
}

// What holds in the bounding policy holds for any value of a parameter that it did not read, so
// missing parameters get arbitrary values.
bool EditSearch::has_wanted_answer(const authz::Decider& edited, Example& example) const {
  const policy::Names& names = *edited.loaded().checked.names;
  Answer answer;
  do {  // NOLINT(*-avoid-do-while): an answer says what the next request needs
    for (const std::string& name : answer.missing) {
      example.request.with.emplace(name,
                                   any_value_of(names.parameters[names.parameter_ids.at(name)]));
    }
    answer =
        edited.answer(example.request, {.budget = bounds_.share()}, {.written_role = example.role});
    bounds_.budget().spend(1 + answer.steps);
  } while (answer.verdict == Verdict::conditional);
  return grants_ ? answer.verdict == Verdict::permit
                 : answer.verdict == Verdict::deny || answer.cause == Cause::undefined;
}

/// Minimises the edits by trying to drop halves, then quarters, and so on. `edits` always remains a
/// set that succeeds.
template <class Item>
void EditSearch::thin_out(Edits& edits, const std::function<std::vector<Item>&(Edits&)>& items_of) {
  for (std::size_t count = std::bit_ceil(items_of(edits).size()); count > 0; count /= 2) {
    for (std::size_t end = items_of(edits).size(); end > 0; end -= std::min(end, count)) {
      Edits fewer = edits;
      std::vector<Item>& items = items_of(fewer);
      items.erase(items.begin() + static_cast<std::ptrdiff_t>(end - std::min(end, count)),
                  items.begin() + static_cast<std::ptrdiff_t>(end));
      if (succeeds(fewer)) {
        edits = std::move(fewer);
      }
    }
  }
}

void EditSearch::minimize(Edits& edits) {
  engine::Budget& budget = bounds_.budget();
  budget.within(budget.left() / 2, [&] {
    thin_out<policy::Statement>(edits, [](Edits& all) -> auto& { return all.added; });
    thin_out<StatementId>(edits, [](Edits& all) -> auto& { return all.dropped; });
    for (std::size_t i = 0; i < edits.added.size(); ++i) {
      thin_out<policy::Attribute>(edits,
                                  [i](Edits& all) -> auto& { return all.added[i].attributes; });
    }
  });
}

}  // namespace rtcheck::audit
