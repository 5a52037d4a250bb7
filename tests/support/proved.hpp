#pragma once

#include <optional>

#include "authz/checker/checker.hpp"
#include "engine/evaluate/solver.hpp"
#include "tests/support/asking.hpp"

namespace rtcheck::test {

/// The engine's proof of a membership, and the checker, laid open so that a test can tamper.
class Proved {
 public:
  explicit Proved(const std::string& text);

  /// False if the engine finds no proof.
  bool prove(const std::string& owner, const std::string& role, const std::string& member,
             const With& with = {});
  [[nodiscard]] bool accepts(const authz::Proof& candidate);

  engine::Value text(const std::string& content) { return solver_.pool().string(content); }
  [[nodiscard]] const engine::ValuePool& pool() { return solver_.pool(); }
  [[nodiscard]] const policy::Policy& checked() const { return loaded_->checked; }
  [[nodiscard]] const authz::Proof& proof() const { return proof_; }
  std::vector<engine::Value>& parameters() { return parameters_; }

 private:
  std::unique_ptr<const authz::LoadedPolicy> loaded_;
  engine::Solver solver_;
  std::vector<engine::Value> parameters_;
  policy::Formula role_;
  engine::Value member_;
  authz::Proof proof_;
};

}  // namespace rtcheck::test
