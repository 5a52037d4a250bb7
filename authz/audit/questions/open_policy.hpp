#pragma once

#include "authz/audit/questions/survey.hpp"
#include "engine/solver.hpp"

namespace rtcheck::audit {

/// The parameters that do not range over all values.
struct Settled {
  Parameters given{};
  /// Requests leave these out, so each has its default or is missing.
  std::set<std::string> omitted{};
};

/// Answers for one membership at a time, over all values of the other parameters.
class OpenPolicy {
 public:
  /// The given values must be valid.
  OpenPolicy(const Survey& survey, Settled settled);

  [[nodiscard]] const Survey& survey() const { return survey_; }
  [[nodiscard]] const Settled& settled() const { return settled_; }
  /// Holds the values of the last solutions.
  const engine::ValuePool& pool() { return solver_.pool(); }

  [[nodiscard]] std::vector<std::string> attributes_of(std::string_view role) const;

  /// Nothing unless that is quick to tell, and the same for all values.
  std::optional<bool> holds_plainly(const Request& membership);
  /// With a column for each of the attributes.
  engine::Solutions solutions(const Request& membership, std::span<const std::string> attributes);

 private:
  [[nodiscard]] const policy::RoleRelation* relation_of(std::string_view role) const;
  Value principal(std::string_view name);
  [[nodiscard]] engine::Allowance allowance() const;

  const Survey& survey_;
  Settled settled_;
  engine::ValuePool constants_;
  std::vector<Value> parameters_;
  engine::Solver solver_;
};

}  // namespace rtcheck::audit
