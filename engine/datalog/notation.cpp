#include "engine/datalog/notation.hpp"

#include <fmt/format.h>

#include <array>

#include "engine/datalog/builtin_atoms.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::engine {

std::string Names::add(std::string_view wanted) {
  const std::size_t stem = wanted.find_last_not_of('\'') + 1;
  std::string name;
  for (std::string_view rest = wanted.substr(0, stem); !rest.empty();) {
    const Character next = first_character(rest).value_or(Character{.code = U' ', .bytes = 1});
    name += continues_identifier(next.code) ? rest.substr(0, next.bytes) : "_";
    rest.remove_prefix(next.bytes);
  }
  if (const auto first = first_character(name);
      !first || name == "_" || !starts_identifier(first->code)) {
    name.insert(0, "n");
  }
  const std::string_view primes = wanted.substr(stem);
  std::string unique = name + std::string(primes);
  while (!taken_.insert(unique).second) {
    unique = fmt::format("{}_{}{}", name, ++repeats_[name] + 1, primes);
  }
  return unique;
}

std::string constant_text(Value constant, const ValuePool& pool) {
  if (constant.sort() == Sorts::list) {
    std::vector<std::string> items;
    for (const Value item : pool.items(constant)) {
      items.push_back(constant_text(item, pool));
    }
    return fmt::format("[{}]", fmt::join(items, ", "));
  }
  // A bare word would be a variable.
  return (constant.is_integer() || constant.is_string() ? "" : "@") + literal_text(constant, pool);
}

std::string sum_text(std::span<const std::string> terms, std::span<const Integer> coefficients) {
  std::string text;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (coefficients[i].sign() < 0) {
      text += i == 0 ? "-" : " - ";
    } else if (i > 0) {
      text += " + ";
    }
    if (const Integer size = magnitude(coefficients[i]); size != 1) {
      text += size.to_string() + '*';
    }
    text += terms[i];
  }
  return text.empty() ? "0" : text;
}

std::vector<std::string> sort_tests(const std::string& variable, Sorts sorts) {
  const auto test = [&](Sorts tested) {
    return fmt::format("{}({})", builtin_name(Literal::Kind::has_sort, tested), variable);
  };
  // Without a test, a file of such rules would be taken to speak of integers only.
  if (sorts == Sorts::column) {
    return {test(sorts)};
  }
  std::vector<std::string> literals;
  for (const Sorts tested : {Sorts::integer, Sorts::string, Sorts::boolean, Sorts::scalar}) {
    if (sorts == tested) {
      return {test(tested)};
    }
    if ((sorts & tested) == Sorts::nothing) {
      literals.push_back("not " + test(tested));
    }
  }
  if ((sorts & Sorts::absent) == Sorts::nothing) {
    literals.push_back(test(Sorts::scalar));
  }
  return literals;
}

std::string rule_text(const std::string& head, const std::vector<std::string>& body) {
  constexpr std::size_t line_width = 100;
  if (body.empty()) {
    return head + ".\n";
  }
  const std::string line = fmt::format("{} :- {}.\n", head, fmt::join(body, ", "));
  return line.size() <= line_width
             ? line
             : fmt::format("{} :-\n    {}.\n", head, fmt::join(body, ",\n    "));
}

}  // namespace rtcheck::engine
