#pragma once

#include "policy/check/policy.hpp"

namespace rtcheck::policy {

/// The lint rule of a warning that names none.
inline constexpr std::string_view default_rule = "suspicious-text";

/// Reads comments of the form `# rtcheck: allow RULE, RULE`.
class Suppressions {
 public:
  Suppressions(const Policy& checked, const engine::Sources& sources);

  /// Whether a suppression of `rule` is on a line of the statement at `place`, or among the
  /// comments directly above it.
  [[nodiscard]] bool has(std::string_view rule, engine::Span place) const;

 private:
  const engine::Sources& sources_;
  /// The spans of the statements that may take several lines, in source order.
  std::vector<engine::Span> statements_;
};

}  // namespace rtcheck::policy
