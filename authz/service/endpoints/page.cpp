#include "authz/service/endpoints/page.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <charconv>
#include <utility>

#include "authz/support/crypto/bytes.hpp"

namespace rtcheck::service {
namespace {

/// Appends a canonical form of the value. Object members are sorted by key, so their order and
/// spacing in the request make no difference.
void spell(const authz::JsonValue& json, std::string& text) {
  text += fmt::format("{} {} {} {} {}{}", static_cast<int>(json.kind), json.key.size(),
                      json.text.size(), json.children.size(), json.key, json.text);
  for (const authz::JsonValue& child : json.children) {
    spell(child, text);
  }
}

std::string search_digest(const authz::JsonValue& request, Search::Open open) {
  const Entities entities = Entities::in_search(request, open);
  std::string text = std::to_string(static_cast<int>(open));
  for (const authz::JsonValue* entity :
       {entities.subject, entities.action, entities.resource, entities.context}) {
    spell(entity != nullptr ? *entity : authz::JsonValue{}, text);
  }
  return authz::sha256(text).substr(0, 12);
}

std::size_t read_limit(std::string_view digits, const char* complaint) {
  std::size_t limit = Page::max_limit;
  if (digits.empty() || std::from_chars(digits.begin(), digits.end(), limit).ptr != digits.end()) {
    refuse(complaint);
  }
  return std::min(limit, Page::max_limit);
}

}  // namespace

Page Page::read(const authz::JsonValue& request, Search::Open open) {
  using Kind = authz::JsonValue::Kind;
  Page page{.digest = search_digest(request, open)};
  const authz::JsonValue* json = optional_field(request, "", "page", Kind::object);
  if (json == nullptr) {
    return page;
  }
  const authz::JsonValue* limit = optional_field(*json, "page.", "limit", Kind::number);
  if (limit != nullptr) {
    page.limit = read_limit(limit->text, "page.limit must be a whole number, and not negative");
  }
  const authz::JsonValue* token = optional_field(*json, "page.", "token", Kind::string);
  if (token == nullptr || token->text.empty()) {
    return page;
  }
  constexpr const char* complaint =
      "page.token is not from this search; nothing else may change between pages";
  const std::string bytes = authz::from_base64url(token->text).value_or("");
  const std::size_t space = bytes.find(' ', page.digest.size());
  if (!bytes.starts_with(page.digest) || space == std::string::npos) {
    refuse(complaint);
  }
  const std::size_t first_limit = read_limit(
      std::string_view(bytes).substr(page.digest.size(), space - page.digest.size()), complaint);
  if (std::exchange(page.limit, first_limit) != first_limit && limit != nullptr) {
    refuse(complaint);
  }
  page.after = bytes.substr(space + 1);
  return page;
}

std::string Page::token_after(std::string_view name) const {
  return authz::to_base64url(fmt::format("{}{} {}", digest, limit, name));
}

}  // namespace rtcheck::service
