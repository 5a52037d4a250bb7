#include "engine/verifier/counter/claim_writer.hpp"

namespace rtcheck::engine::counter {
namespace {

/// The tuples of a state's relation whose coordinates are in the region.
Tuple tuple_of(const FlatProgram& flat, const State& state, const Region& region, ValuePool& pool) {
  LinearSystem system{.dimensions = state.columns.size()};
  constrain(system, state.coordinates, region);
  std::vector<FlatRule::Dimension> known = state.columns;
  known.resize(system.dimensions);
  for (const auto& [form, range] : system.rows) {
    if (form.size() == 1 && range.only_value()) {
      known[form[0].dimension].constant = range.divided(form[0].coefficient).only_value();
    }
  }
  Tuple tuple;
  std::vector<UnknownId> unknowns;
  for (std::size_t i = 0; i < known.size(); ++i) {
    const auto& [constant, is_symbol] = known[i];
    unknowns.push_back(constant ? none<UnknownId> : tuple.sorts.add(Sorts::integer));
    if (i < state.columns.size()) {
      tuple.values.push_back(constant ? flat.value_of(*constant, is_symbol, pool)
                                      : Value::open(unknowns[i]));
      tuple.visible = tuple.sorts.size();
    }
  }
  for (const auto& [form, range] : system.rows) {
    LinearForm open;
    Integer fixed;
    for (const LinearTerm& term : form) {
      fixed = fixed + (term.coefficient * known[term.dimension].constant.value_or(0));
      if (!known[term.dimension].constant) {
        open.push_back(term);
      }
    }
    if (open.empty()) {
      continue;
    }
    const auto [normal, limits] = primitive(open, range.shifted(-fixed));
    std::vector<Polynomial::Term> terms;
    terms.reserve(normal.size());
    for (const auto& [dimension, coefficient] : normal) {
      terms.push_back({.monomial = {unknowns[dimension]}, .coefficient = coefficient});
    }
    tuple.rows.push_back({.form = Polynomial(std::move(terms), 0), .range = limits});
  }
  return tuple;
}

}  // namespace

ClaimWriter::ClaimWriter(const Program& program, const FlatProgram& flat, const System& system,
                         ValuePool& pool)
    : flat_(&flat), system_(&system), pool_(&pool), places_(program.relations().size()) {
  for (const RelationId relation : flat.relations) {
    places_[relation] = claims_.size();
    claims_.push_back(
        {.relation = relation, .pattern = std::vector<Value>(program.relations()[relation].arity)});
  }
}

void ClaimWriter::add(StateId state, const Region& region, std::vector<Tuple> Claim::* bound) {
  if (const State& known = system_->states[state]; known.relation != none<RelationId>) {
    (claims_[places_[known.relation]].*bound).push_back(tuple_of(*flat_, known, region, *pool_));
  }
}

void ClaimWriter::add(const StateRegions& regions, std::vector<Tuple> Claim::* bound) {
  for (const StateId state : regions.ids()) {
    for (const Region& region : regions[state]) {
      add(state, region, bound);
    }
  }
}

}  // namespace rtcheck::engine::counter
