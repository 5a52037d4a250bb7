#pragma once

#include <string>

#include "authz/checker/proof.hpp"
#include "authz/library/load/loaded_policy.hpp"
#include "engine/evaluate/tabled/trace.hpp"

namespace rtcheck::authz {

/// Tells which statements came nearest to granting a request, and what stopped each: briefly for
/// the role that was asked for, or fully down through the roles that it rests on. The trace is
/// empty if there was no search.
std::string denial_text(const engine::Trace& trace, const LoadedPolicy& loaded,
                        const Question& question, Explain detail);

}  // namespace rtcheck::authz
