#pragma once

#include "policy/syntax/parse_tree.hpp"

namespace rtcheck::policy {

/// Whether two terms and the `|` or `&` between them look like one id that lacks its quotes, as
/// `user:idp|abc` does.
bool cuts_name(Node left, Node connective, Node right);

}  // namespace rtcheck::policy
