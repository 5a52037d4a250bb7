#pragma once

#include "engine/verifier/counter/system.hpp"

namespace rtcheck::engine::counter {

/// Translates regions of a system's states into claims, one for each relation of the flat program.
/// Every claim starts empty.
class ClaimWriter {
 public:
  ClaimWriter(const Program& program, const FlatProgram& flat, const System& system,
              ValuePool& pool);

  /// Adds the region to one bound of its relation's claim. The start and the goal belong to no
  /// relation, and are ignored.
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
