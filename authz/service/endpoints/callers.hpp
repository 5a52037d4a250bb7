#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

namespace rtcheck::service {

struct Rights {
  bool may_ask = false;
  /// To see the policy: explanations, and the store's export.
  bool may_read = false;
  bool may_write = false;
};

/// Who may call the service, by the bearer tokens in a file. Without a file, anyone may ask and no
/// one may do more.
class Callers {
 public:
  /// Throws as `reload` does.
  explicit Callers(std::optional<std::string> path) : path_(std::move(path)) { reload(); }

  /// On failure keeps the current tokens and throws authz::InputError, which never quotes a token.
  void reload();

  [[nodiscard]] bool needs_tokens() const { return path_.has_value(); }
  /// Nullopt unless the `Authorization` header identifies a caller.
  [[nodiscard]] std::optional<Rights> rights_of(std::string_view authorization) const;

 private:
  std::optional<std::string> path_;
  mutable std::mutex mutex_;
  /// Keyed by the token's digest, so that lookup time reveals nothing about a token.
  std::map<std::string, Rights> rights_;
};

}  // namespace rtcheck::service
