#pragma once

#include <string>
#include <string_view>

namespace rtcheck::engine {

/// Finds the name that was probably meant: the closest by edits and letter case, if one is close.
/// One that only adds a type, as `user:ann` does to `ann`, is closest of all.
class NearName {
 public:
  /// A search reads every candidate, so only the first mistakes in an input get a suggestion.
  static constexpr bool is_worth_searching(std::size_t earlier_slips) { return earlier_slips < 50; }

  explicit NearName(std::string_view written);

  void consider(std::string_view candidate);
  /// Empty if no candidate was close.
  [[nodiscard]] const std::string& best() const { return best_; }
  /// "did you mean `best`?", or the fallback.
  [[nodiscard]] std::string hint_or(std::string fallback) const;

 private:
  std::string_view written_;
  std::size_t distance_;
  std::string best_;
};

}  // namespace rtcheck::engine
