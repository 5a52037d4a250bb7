#pragma once

#include <string>
#include <string_view>

namespace rtcheck::cli {

// These throw InputError, and then leave no part of the text behind.

/// For its owner alone. The file must not be there, not even as a link.
void create_secret_file(const std::string& path, std::string_view text);
/// A slip in the arguments must not cost a policy or a key. So a file that `option` names must be
/// empty, or be `what` by the test of its text.
void require_replaceable(const std::string& path, std::string_view option, std::string_view what,
                         bool (*is_such)(std::string_view));
/// Readers see the old text or the new one, and nothing between.
void replace_file(const std::string& path, std::string_view text);

}  // namespace rtcheck::cli
