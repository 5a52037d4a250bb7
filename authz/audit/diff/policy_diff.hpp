#pragma once

#include "authz/audit/queries/example.hpp"
#include "authz/audit/queries/selection.hpp"

namespace rtcheck::audit {

enum class Direction : std::uint8_t { gain, loss };

inline constexpr std::array both_directions{Direction::gain, Direction::loss};

/// One of something for gains, and one for losses.
template <class T>
struct ByDirection {
  T gain{};
  T loss{};

  T& operator[](Direction direction) { return direction == Direction::gain ? gain : loss; }
  const T& operator[](Direction direction) const {
    return direction == Direction::gain ? gain : loss;
  }
};

/// A request that only one of two policies permits.
struct Difference {
  Direction direction;
  std::string owner;
  std::string role;
  /// The name represents a class of principals that neither policy names for this role.
  bool owner_is_representative;
  bool member_is_representative;
  Example example;
  /// What the other policy answers.
  Verdict otherwise = Verdict::deny;
  /// A statement in the permit's proof that the other policy lacks, or else the proof's first one.
  policy::Citation source{};
};

struct PolicyDiff {
  /// The gains first, each by role.
  std::vector<Difference> differences{};
  /// The statements that only the new policy has, and those that only the old one has.
  ByDirection<std::vector<policy::Citation>> statements{};
  /// The declarations that differ, for people to read.
  std::vector<std::string> notes{};
  ByDirection<bool> is_found{};
  ByDirection<bool> is_ruled_out{};
  /// What was neither found nor ruled out, for people to read.
  std::vector<std::string> doubts{};
  /// Every membership that differs has an entry.
  bool is_complete = false;
  /// Set if the diff was interrupted, or a query exceeded its share of the budget.
  Cause cause = Cause::none;
};

struct DiffOptions {
  /// The roles to compare; all if empty.
  std::vector<Selection> roles{};
  /// Fixed parameter values, valid for both policies. The other parameters range over all values.
  Parameters given{};
  /// The most gains, and the most losses, to list for each role name.
  std::size_t limit = 10;
  engine::Allowance allowance{.steps = default_budget};
};

/// Compares what two policies without credentials permit. The citations live as long as the
/// policies. Throws InputError if a parameter's type differs between them, or a chosen role is in
/// neither.
PolicyDiff compare(const authz::Decider& before, const authz::Decider& after,
                   const DiffOptions& options);

}  // namespace rtcheck::audit
