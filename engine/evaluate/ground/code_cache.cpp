#include "engine/evaluate/ground/code_cache.hpp"

#include <algorithm>
#include "engine/datalog/strata.hpp"

namespace rtcheck::engine::ground {

Callee& CodeCache::link(const Call& call) {
  std::unique_ptr<Callee>& known = callees_[{call.relation, call.known}];
  if (known) {
    return *known;
  }
  Callee callee{.relation = call.relation,
                .known = call.known,
                .has_edges = program_.edges().may_have_edges(call.relation),
                .may_include_rules = program_.edge_kinds(call.relation).may_include_rules};
  const ClauseIndex& clauses = program_.first_layer();
  const Columns pair = call.known & first_two_columns;
  if (pair == first_two_columns) {
    callee.index = Callee::Index::both_columns;
    for (ClauseRange open = clauses.open_of(call.relation); !open.empty();) {
      callee.open_clauses.push_back({.clause = clauses[open.take_first()]});
    }
  } else if (pair == 2 && lists_by_member(program_, call.relation)) {
    callee.index = Callee::Index::second_column;
  }
  callee.has_keyed_clauses = clauses.all_of(call.relation).size() > callee.open_clauses.size();
  callee.is_extended = std::ranges::any_of(
      program_.layers().subspan(1),
      [&](const ClauseIndex* layer) { return !layer->all_of(call.relation).empty(); });
  return *(known = std::make_unique<Callee>(std::move(callee)));
}

const Code& CodeCache::code_for(const Rule& rule, Columns known) {
  std::unique_ptr<const Code>& code = codes_[{&rule, known}];
  if (!code) {
    code = std::make_unique<const Code>(specialise(program_, rule, known));
  }
  return *code;
}

const EntryPoint& CodeCache::find_entry_point(RelationId relation) {
  std::unique_ptr<const EntryPoint>& entry_point = entry_points_[relation];
  if (!entry_point) {
    Call call{.relation = relation, .known = first_two_columns};
    call.access = access_for(program_, call);
    call.arguments.resize(program_.relations()[relation].arity);
    entry_point = std::make_unique<const EntryPoint>(
        EntryPoint{.call = std::move(call), .is_outermost = !is_recursive(program_, relation)});
  }
  return *entry_point;
}

}  // namespace rtcheck::engine::ground
