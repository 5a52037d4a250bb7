#pragma once

#include "engine/verifier/counter/system.hpp"

namespace rtcheck::engine::counter {

/// One claim, with nothing in it yet, for each relation of the flat program.
class ClaimWriter {
 public:
  ClaimWriter(const Program& program, const FlatProgram& flat, const System& system,
              ValuePool& pool);

  /// The start and the goal are no relation's states, and are left out.
  void add(StateId state, const Region& region, std::vector<Tuple> Claim::* bound);
  void add(const StateRegions& regions, std::vector<Tuple> Claim::* bound);
  Claims finish() && { return std::move(claims_); }

 private:
  const FlatProgram* flat_;
  const System* system_;
  ValuePool* pool_;
  Claims claims_;
  IdVector<RelationId, std::size_t> places_;
};

}  // namespace rtcheck::engine::counter
