#pragma once

#include <optional>

#include "engine/text/literals.hpp"

namespace rtcheck::engine {

/// Recognises PEM, DER and JWK, none of which is valid source.
bool holds_private_key(std::string_view text);
bool holds_proof(std::string_view text);
/// Whether the text starts with a line of three parts, the first of which is a JSON object in
/// base64url.
bool holds_token(std::string_view text);

/// Recognises a private key, a token or a proof that was given as source, so that no syntax error
/// quotes it.
std::optional<Slip> misplaced_content(std::string_view text);

}  // namespace rtcheck::engine
