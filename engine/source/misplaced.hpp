#pragma once

#include <optional>

#include "engine/source/literals.hpp"

namespace rtcheck::engine {

/// Recognises a private key, a token or a proof that was given as source, so that no syntax error
/// quotes it.
std::optional<Slip> misplaced_content(std::string_view text);

}  // namespace rtcheck::engine
