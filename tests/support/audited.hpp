#pragma once

#include "authz/audit/diff/policy_diff.hpp"
#include "authz/audit/lint/lint.hpp"
#include "authz/audit/safety/safety.hpp"
#include "tests/support/asking.hpp"

namespace rtcheck::test {

/// A valid policy, and its text.
class Audited {
 public:
  explicit Audited(const std::string& text);

  [[nodiscard]] const authz::Decider& decider() const { return decider_; }
  [[nodiscard]] std::vector<audit::Selection> roles(const std::vector<std::string>& texts) const {
    return audit::Selection::read_all(texts, decider_.loaded().checked);
  }
  [[nodiscard]] audit::Lint lint(const audit::LintOptions& options = {}) const {
    return audit::lint(decider_, text_, options);
  }

 private:
  authz::PolicyText text_;
  authz::Decider decider_;
};

/// Whether a generated policy may multiply two values that are open.
bool has_product(const std::string& text);

}  // namespace rtcheck::test
