#include "authz/audit/queries/example.hpp"

#include <fmt/format.h>

#include "authz/library/credentials/token.hpp"

namespace rtcheck::audit {
namespace {

struct LiteralWriter {
  std::string operator()(bool truth) const { return truth ? "true" : "false"; }
  std::string operator()(std::int64_t number) const { return std::to_string(number); }
  std::string operator()(const BigInteger& number) const { return number.decimal; }
  std::string operator()(const std::string& text) const { return engine::quoted(text); }
  std::string operator()(const Text& untyped) const { return engine::quoted(untyped.text); }
  std::string operator()(const std::vector<ListItem>& items) const {
    std::vector<std::string> texts;
    texts.reserve(items.size());
    for (const ListItem& item : items) {
      texts.push_back(std::visit(*this, item));
    }
    return fmt::format("[{}]", fmt::join(texts, ", "));
  }
};

std::string argument_text(std::string_view name, const rtcheck::Value& value) {
  if (const auto* number = std::get_if<std::int64_t>(&value)) {
    return authz::clock_text(name, *number).value_or(std::to_string(*number));
  }
  if (const auto* untyped = std::get_if<Text>(&value)) {
    return untyped->text;
  }
  const auto* text = std::get_if<std::string>(&value);
  return text != nullptr ? *text : std::visit(LiteralWriter(), value);
}

std::string shell_word(std::string_view word) {
  const auto is_safe = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-+=:.,@/").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_safe)) {
    return std::string(word);
  }
  const bool needs_escapes = engine::printable(word) != word;
  std::string text = needs_escapes ? "$'" : "'";
  for (const char c : word) {
    if (needs_escapes && !is_safe(static_cast<unsigned char>(c))) {
      text += fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
    } else {
      text += c == '\'' ? R"('\'')" : std::string(1, c);
    }
  }
  return text + '\'';
}

template <class Variant>
Variant scalar_value(Value constant, const engine::ValuePool& pool) {
  if (constant.is_string()) {
    return std::string(pool.text(constant));
  }
  if (constant.is_small()) {
    return constant.as_small();
  }
  return constant.is_integer() ? Variant(BigInteger{literal_text(constant, pool)})
                               : Variant(constant == Value::boolean(true));
}

}  // namespace

Example Example::of(const Request& membership, const std::vector<authz::NamedValue>& attributes,
                    Parameters given) {
  std::string tests;
  for (const auto& [name, literal] : attributes) {
    tests += fmt::format("{}{}: {}", tests.empty() ? "(" : ", ", name, literal);
  }
  return {.role = policy::principal_literal(membership.owner) + '.' +
                  policy::name_literal(membership.role) + (tests.empty() ? "" : tests + ')'),
          .request = {.member = membership.member, .with = std::move(given)}};
}

std::vector<authz::NamedValue> Example::values() const {
  std::vector<authz::NamedValue> all;
  all.reserve(request.with.size());
  for (const auto& [name, value] : request.with) {
    all.push_back({.name = name, .literal = std::visit(LiteralWriter(), value)});
  }
  return all;
}

std::string Example::arguments() const {
  std::string text = fmt::format("--request {} {}", shell_word(role), shell_word(request.member));
  for (const auto& [name, value] : request.with) {
    text += " --with " + shell_word(assignment_text(name, value));
  }
  return text;
}

std::string assignment_text(const std::string& name, const rtcheck::Value& value) {
  return name + '=' + argument_text(name, value);
}

rtcheck::Value request_value(Value constant, const engine::ValuePool& pool) {
  if (constant.sort() != engine::Sorts::list) {
    return scalar_value<rtcheck::Value>(constant, pool);
  }
  std::vector<ListItem> items;
  for (const Value item : pool.items(constant)) {
    items.push_back(scalar_value<ListItem>(item, pool));
  }
  return items;
}

}  // namespace rtcheck::audit
