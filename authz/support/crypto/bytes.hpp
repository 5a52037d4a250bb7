#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rtcheck::authz {

/// Without padding.
std::string to_base64url(std::string_view bytes);
/// Nullopt unless the text is exactly what `to_base64url` gives, so that bytes have one encoding.
std::optional<std::string> from_base64url(std::string_view text);

std::string to_hex(std::string_view bytes);
std::string sha256(std::string_view bytes);
std::string random_bytes(std::size_t count);

}  // namespace rtcheck::authz
