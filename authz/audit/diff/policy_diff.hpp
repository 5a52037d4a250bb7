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
  /// The name stands for others that neither policy mentions there.
  bool owner_is_representative;
  bool member_is_representative;
  Example example;
  /// What the other policy answers.
  Verdict otherwise = Verdict::deny;
  /// From the permit's proof: a statement that the other policy lacks, or else the first.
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
  /// If it was stopped, or a question outgrew its share of the budget.
  Cause cause = Cause::none;
};

struct DiffOptions {
  /// All, if there are none.
  std::vector<Selection> roles{};
  /// They must be valid for both policies. The other parameters range over all values.
  Parameters given{};
  /// Of the gains, and of the losses, of each role name.
  std::size_t limit = 10;
  engine::Allowance allowance{.steps = default_budget};
};

/// Compares what two policies without credentials permit. The citations last as long as they do.
/// Throws InputError if no request could mean the same to both, or a chosen role is in neither.
PolicyDiff compare(const authz::Decider& before, const authz::Decider& after,
                   const DiffOptions& options);

}  // namespace rtcheck::audit
