#pragma once

#include "engine/text/diagnostics.hpp"
#include "engine/text/literals.hpp"
#include "engine/text/near_name.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::policy {

// Policies and the engine's programs share their text and their diagnostics.
using engine::Diagnostic, engine::Diagnostics, engine::File, engine::FileId, engine::NearName,
    engine::printable, engine::read_number, engine::read_string, engine::Reading, engine::Severity,
    engine::Slip, engine::Sources, engine::Span;

}  // namespace rtcheck::policy
