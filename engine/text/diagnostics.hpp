#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

#include "engine/text/sources.hpp"

namespace rtcheck::engine {

enum class Severity : std::uint8_t { error, warning };

struct Diagnostic {
  Severity severity;
  Span span;
  std::string message;
  std::string hint;
  /// For a warning: the name by which a linter knows its kind, if it has one.
  std::string_view rule{};
};

/// Collects what is wrong with an input, so that one run reports all of it.
class Diagnostics {
 public:
  void error(Span span, std::string message, std::string hint) {
    add({.severity = Severity::error,
         .span = span,
         .message = std::move(message),
         .hint = std::move(hint)});
  }
  void warning(Span span, std::string message, std::string hint, std::string_view rule = {}) {
    add({.severity = Severity::warning,
         .span = span,
         .message = std::move(message),
         .hint = std::move(hint),
         .rule = rule});
  }
  void add(Diagnostic diagnostic) {
    errors_ += diagnostic.severity == Severity::error ? 1 : 0;
    all_.push_back(std::move(diagnostic));
  }
  void erase_warnings_if(const auto& is_unwanted) {
    std::erase_if(all_, [&](const Diagnostic& each) {
      return each.severity == Severity::warning && is_unwanted(each);
    });
  }
  [[nodiscard]] std::size_t size() const { return all_.size(); }
  [[nodiscard]] std::size_t error_count() const { return errors_; }

  /// At most `count` diagnostics, errors before warnings.
  [[nodiscard]] Diagnostics first(std::size_t count) && {
    std::ranges::stable_sort(all_, {}, &Diagnostic::severity);
    all_.resize(std::min(all_.size(), count));
    return std::move(*this);
  }

  /// In the order of the text, without repeats.
  [[nodiscard]] std::vector<Diagnostic> sorted() && {
    const auto key = [](const Diagnostic& d) {
      return std::tie(d.span.file, d.span.begin, d.message);
    };
    std::ranges::sort(all_, {}, key);
    all_.erase(std::ranges::unique(all_, {}, key).begin(), all_.end());
    return std::move(all_);
  }

 private:
  std::vector<Diagnostic> all_;
  std::size_t errors_ = 0;
};

}  // namespace rtcheck::engine
