#include "tests/support/audited.hpp"

#include <regex>
#include <stdexcept>

namespace rtcheck::test {
namespace {

std::unique_ptr<const authz::LoadedPolicy> load_with_text(const std::string& text,
                                                          authz::PolicyText& kept) {
  std::vector<Diagnostic> diagnostics;
  auto loaded = authz::load_policy({.sources = {{.name = "f", .text = text}}}, diagnostics, &kept);
  if (!loaded) {
    throw std::invalid_argument(to_string(diagnostics.front()));
  }
  return loaded;
}

}  // namespace

Audited::Audited(const std::string& text) : decider_(load_with_text(text, text_)) {}

bool has_product(const std::string& text) {
  static const std::regex product(R"(\^|[\w)] \* [?(pq\d])");
  return std::regex_search(text, product);
}

}  // namespace rtcheck::test
