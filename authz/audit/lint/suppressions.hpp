#pragma once

#include "authz/audit/queries/audited_policy.hpp"

namespace rtcheck::audit {

/// Reads comments of the form `# rtcheck: allow RULE, RULE`.
class Suppressions {
 public:
  Suppressions(const policy::Policy& checked, const engine::Sources& sources);

  /// Whether one stands on a line of the statement at that place, or among the comments directly
  /// above it.
  [[nodiscard]] bool has(std::string_view rule, engine::Span place) const;

 private:
  const engine::Sources& sources_;
  /// Of the statements that may take several lines, in the order of the text.
  std::vector<engine::Span> statements_;
};

}  // namespace rtcheck::audit
