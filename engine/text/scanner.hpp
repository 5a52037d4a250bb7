#pragma once

#include <charconv>
#include <string_view>

namespace rtcheck::engine {

inline bool has_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

/// Takes fixed pieces off the front of a text, and remembers whether one was not there.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool take(std::string_view any_of) {
    const bool is_there = has_any(rest_.substr(0, 1), any_of);
    rest_.remove_prefix(is_there ? 1 : 0);
    return is_there;
  }
  void need(std::string_view any_of) { is_valid_ &= take(any_of); }

  unsigned number(std::size_t length, unsigned largest, int base = 10) {
    const std::string_view text = rest_.substr(0, length);
    rest_.remove_prefix(text.size());
    unsigned value = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
    is_valid_ &=
        text.size() == length && error == std::errc{} && end == text.end() && value <= largest;
    return value;
  }

  std::string_view run_of(std::string_view characters) {
    const std::string_view run = rest_.substr(0, rest_.find_first_not_of(characters));
    rest_.remove_prefix(run.size());
    return run;
  }

  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] bool is_valid() const { return is_valid_; }

 private:
  std::string_view rest_;
  bool is_valid_ = true;
};

}  // namespace rtcheck::engine
