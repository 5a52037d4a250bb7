#pragma once

#include <string>
#include <string_view>

namespace rtcheck::cli {

// These throw InputError, and then leave no part of the text behind.

/// For its owner alone. The file must not be there, not even as a link.
void create_secret_file(const std::string& path, std::string_view text);
/// Readers see the old text or the new one, and nothing between.
void replace_file(const std::string& path, std::string_view text);

}  // namespace rtcheck::cli
