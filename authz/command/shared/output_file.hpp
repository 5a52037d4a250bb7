#pragma once

#include <string>
#include <string_view>

namespace rtcheck::cli {

// These throw InputError, and then leave no part of the text behind.

/// Creates a file that only its owner can access. The path must not exist, not even as a link.
void create_secret_file(const std::string& path, std::string_view text);
/// Keeps a mistyped argument from overwriting a policy or a key. An existing file named by `option`
/// must be empty or pass `is_such`; `what` names the expected kind of file in the message.
void require_replaceable(const std::string& path, std::string_view option, std::string_view what,
                         bool (*is_such)(std::string_view));
/// Atomic: readers see either the old text or the new one.
void replace_file(const std::string& path, std::string_view text);

}  // namespace rtcheck::cli
