#pragma once

#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "engine/base/value_pool.hpp"

namespace rtcheck::engine {

// The pieces of `.dl` text that rules and constraint tuples share.

/// Turns names into identifiers that are all different.
class Names {
 public:
  explicit Names(std::set<std::string> reserved = {}) : taken_(std::move(reserved)) {}

  std::string add(std::string_view wanted);

 private:
  std::set<std::string> taken_;
  std::map<std::string, std::size_t> repeats_;
};

std::string constant_text(Value constant, const ValuePool& pool);
/// Such as `b - 2*s`.
std::string sum_text(std::span<const std::string> terms, std::span<const Integer> coefficients);
/// Literals that together say that the variable is of one of the sorts.
std::vector<std::string> sort_tests(const std::string& variable, Sorts sorts);
/// A rule on one line if it fits, with its line break.
std::string rule_text(const std::string& head, const std::vector<std::string>& body);

}  // namespace rtcheck::engine
