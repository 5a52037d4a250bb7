#pragma once

#include <array>
#include <map>
#include <memory>
#include <ostream>
#include <string>
#include <vector>

#include "authz/library/decide/decider.hpp"

namespace rtcheck {

inline std::ostream& operator<<(std::ostream& out, Verdict verdict) {
  return out << to_string(verdict);
}
inline std::ostream& operator<<(std::ostream& out, Cause cause) { return out << to_string(cause); }

}  // namespace rtcheck

namespace rtcheck::test {

using With = std::map<std::string, Value>;

/// Throws, with the diagnostics, if the text has errors.
std::unique_ptr<const authz::LoadedPolicy> load(const std::string& text);

std::vector<Diagnostic> diagnostics_of(const std::string& text);

/// A valid policy, to be asked with roles in policy syntax.
class Asked {
 public:
  enum class By : std::uint8_t { any_means, general_search };

  explicit Asked(const std::string& text, By by = By::any_means) : decider_(load(text)), by_(by) {}

  /// Throws on an internal error, so that no test can take one for an honest `unknown`.
  [[nodiscard]] Answer answer(const std::string& role, const std::string& member,
                              const With& with = {}, const Options& options = {}) const;
  [[nodiscard]] Verdict operator()(const std::string& role, const std::string& member,
                                   const With& with = {}, const Options& options = {}) const {
    return answer(role, member, with, options).verdict;
  }

 private:
  authz::Decider decider_;
  By by_;
};

inline constexpr std::array both_ways{Asked::By::any_means, Asked::By::general_search};

std::string repeated(const std::string& text, std::size_t times);

}  // namespace rtcheck::test
