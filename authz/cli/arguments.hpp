#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "rtcheck/rtcheck.hpp"

namespace rtcheck::cli {

struct DecideOne {
  /// In policy syntax. The request has the member and the parameters.
  std::string role;
  Request request;
};

struct DecideBatch {
  std::string file;
};

struct Compile {};

/// Help or the version.
struct Show {
  std::string text;
};

struct Invocation {
  /// A diagnostic stands for a usage error.
  std::variant<Diagnostic, Show, DecideOne, DecideBatch, Compile> action{};
  std::vector<std::string> policies{};
  Options options{};
  bool wants_json = false;
};

/// The words after the program's name.
Invocation parse_arguments(std::vector<std::string> words);

}  // namespace rtcheck::cli
