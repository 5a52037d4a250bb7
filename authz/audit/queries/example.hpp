#pragma once

#include "authz/audit/queries/audited_policy.hpp"
#include "authz/library/explain/wording.hpp"

namespace rtcheck::audit {

/// A request that shows a finding.
struct Example {
  static Example of(const Request& membership, const std::vector<authz::NamedValue>& attributes,
                    Parameters given);

  /// In policy syntax, with any attributes.
  std::string role{};
  /// Holds the member and the parameters.
  Request request{};
  /// What the attributes and parameters of such requests satisfy; empty if there is nothing to say.
  std::string condition{};

  [[nodiscard]] authz::Decision decided_by(const authz::Decider& decider,
                                           Explain detail = Explain::nothing) const {
    return decider.decide(request, {.explain = detail}, role);
  }
  /// The parameters as a policy writes them.
  [[nodiscard]] std::vector<authz::NamedValue> values() const;
  /// The command-line arguments that make this request, quoted for a shell.
  [[nodiscard]] std::string arguments() const;
};

/// `name=value`, as `--with` takes it.
std::string assignment_text(const std::string& name, const rtcheck::Value& value);

rtcheck::Value request_value(Value constant, const engine::ValuePool& pool);

}  // namespace rtcheck::audit
