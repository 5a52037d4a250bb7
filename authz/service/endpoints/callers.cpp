#include "authz/service/endpoints/callers.hpp"

#include <ranges>
#include <sstream>

#include "authz/service/http/message.hpp"
#include "authz/support/crypto/bytes.hpp"
#include "authz/support/input_error.hpp"
#include "authz/support/json/json_value.hpp"
#include "authz/support/policy_files.hpp"
#include "engine/text/encoding.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::service {
namespace {

constexpr std::size_t least_token_bytes = 16;

std::optional<Rights> read_rights(std::string_view list) {
  Rights rights;
  for (const auto part : std::views::split(list, ',')) {
    const std::string_view name(part.begin(), part.end());
    if (name != "ask" && name != "read" && name != "write") {
      return std::nullopt;
    }
    rights.may_ask |= name == "ask";
    rights.may_read |= name == "read";
    rights.may_write |= name == "write";
  }
  return rights;
}

std::map<std::string, Rights> read_callers(const Source& file) {
  std::map<std::string, Rights> all;
  std::istringstream lines(authz::with_plain_spaces(engine::decoded(file.text)));
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    std::istringstream words{std::string(engine::trimmed(line))};
    std::string list;
    std::string token;
    std::string rest;
    if (words >> list >> token >> rest; list.empty() || list.starts_with('#')) {
      continue;
    }
    const std::optional<Rights> rights = read_rights(list);
    const char* fault = nullptr;
    if (!rights) {
      fault = "the line does not start with rights";
    } else if (token.size() < least_token_bytes || token.starts_with('#') ||
               !engine::is_ascii(token) || !(rest.empty() || rest.starts_with('#'))) {
      fault = "the token is missing or too short, or is not one word of ASCII";
    } else if (!all.emplace(authz::sha256(token), *rights).second) {
      fault = "an earlier line has this token";
    } else {
      continue;
    }
    throw authz::InputError(
        std::vector<Diagnostic>{{.message = fault,
                                 .hint = "write some of `ask,read,write`, a space, and at least 16 "
                                         "characters, as `openssl rand -hex 16` prints them",
                                 .file = file.name,
                                 .line = number,
                                 .column = 1}});
  }
  return all;
}

}  // namespace

void Callers::reload() {
  if (!path_) {
    return;
  }
  authz::PolicyFiles files;
  files.add(authz::InputFile(*path_));
  std::map<std::string, Rights> next = read_callers(std::move(files).take().front());
  const std::scoped_lock lock(mutex_);
  rights_.swap(next);
}

std::optional<Rights> Callers::rights_of(std::string_view authorization) const {
  constexpr std::string_view scheme = "Bearer ";
  if (!path_) {
    return Rights{.may_ask = true};
  }
  if (!http::is_same_word(authorization.substr(0, scheme.size()), scheme)) {
    return std::nullopt;
  }
  const std::string digest = authz::sha256(engine::trimmed(authorization.substr(scheme.size())));
  const std::scoped_lock lock(mutex_);
  const auto found = rights_.find(digest);
  return found == rights_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace rtcheck::service
