#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

/// Policies without values, but with enough principals for large groups and long chains.
namespace naive::graphs {

inline constexpr std::size_t max_principals = 160;
/// Two to a level. A statement reads its own level or below, and excludes only from below.
inline constexpr std::size_t role_count = 6;
/// As an owner: `?o`.
inline constexpr std::size_t any_owner = max_principals;

struct Role {
  std::size_t owner = 0;
  std::size_t name = 0;
  friend bool operator==(const Role&, const Role&) = default;
};

struct Statement {
  enum class Kind : std::uint8_t { member, inclusion, link, two_of, both, either, except };

  Kind kind = Kind::member;
  Role head{};
  /// Of a member only the owner counts.
  Role first{};
  /// Of a link or a threshold only the name counts.
  Role second{};

  [[nodiscard]] bool is_plain() const { return kind <= Kind::inclusion && head.owner != any_owner; }
  friend bool operator==(const Statement&, const Statement&) = default;
};

using Policy = std::vector<Statement>;
using Members = std::bitset<max_principals>;
/// By owner and role name.
using Model = std::vector<std::array<Members, role_count>>;

/// Each seed has its own size and density, and its own few forms of statement.
class Generator {
 public:
  explicit Generator(std::uint32_t seed);

  std::size_t below(std::size_t count) { return random_() % count; }
  /// The first few come up far more often, and become hubs.
  std::size_t principal() { return below(below(3) == 0 ? 3 : principals_); }
  Statement plain_statement();
  Policy policy();

 private:
  std::size_t name_up_to_level_of(std::size_t name) { return below((name | 1U) + 1); }
  Statement rule();

  std::mt19937 random_;
  std::size_t principals_;
  std::vector<Statement> forms_;
};

std::string principal_name(std::size_t principal);
std::string role_name(std::size_t name);
std::string text_of(const Policy& policy);

Model evaluate(const Policy& policy);

}  // namespace naive::graphs
