#pragma once

#include "engine/verifier/counter/system.hpp"

namespace rtcheck::engine::counter {

/// An inductive upper bound with at most one region for each state. It has the linear equations
/// that always hold (Karr), and limits on the forms that the guards and the examples use. A limit
/// that keeps growing is widened to a threshold from the guards, and at last is dropped.
StateRegions inductive_hulls(const System& system, const StateRegions& examples, Regions& regions);

}  // namespace rtcheck::engine::counter
