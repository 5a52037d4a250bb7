#include "policy/syntax/cut_name.hpp"

#include <algorithm>
#include <array>

namespace rtcheck::policy {
namespace {

/// Identity providers put these before the `|` of their ids, as in `auth0|abc123`.
constexpr std::array<std::string_view, 7> connection_names{"adfs", "auth0", "idp", "oauth2",
                                                           "oidc", "samlp", "waad"};

}  // namespace

bool cuts_name(Node left, Node connective, Node right) {
  if (left.kind() != NodeKind::path || right.kind() != NodeKind::path ||
      connective.text().size() != 1 || left.span().end != connective.span().begin ||
      right.span().begin != connective.span().end) {
    return false;
  }
  const auto has_type = [](Node word) { return word.text().find(':') != std::string_view::npos; };
  const auto has_steps = [](Node path) { return path.first().span().end != path.span().end; };
  // `user:ann|Org.staff` is most likely the union that it reads as.
  const bool names_organisation =
      has_steps(right) && right.text()[0] >= 'A' && right.text()[0] <= 'Z';
  return left.first().kind() == NodeKind::word &&
         (has_type(left.first()) || std::ranges::count(connection_names, left.text()) > 0) &&
         !has_steps(left) && right.first().kind() == NodeKind::word && !has_type(right.first()) &&
         !names_organisation;
}

}  // namespace rtcheck::policy
