#include "authz/support/json/json_value.hpp"

#include <fmt/core.h>
#include <rapidjson/error/en.h>
#include <rapidjson/reader.h>

#include <algorithm>
#include <map>
#include <memory>

#include "engine/base/same_text.hpp"
#include "engine/base/value_pool.hpp"
#include "engine/text/encoding.hpp"
#include "engine/text/source_line.hpp"
#include "engine/text/unicode.hpp"
#include "policy/syntax/limits.hpp"

namespace rtcheck::authz {
namespace {

/// Keyed by their index among all the numbers in the text.
using LargeNumbers = std::map<std::size_t, std::string_view>;

/// Whether it is a number by the grammar of JSON.
bool is_number(std::string_view text) {
  const auto skip = [&](std::string_view characters, std::size_t most) {
    const std::size_t count = std::min({text.find_first_not_of(characters), text.size(), most});
    text.remove_prefix(count);
    return count > 0;
  };
  const auto skip_digits = [&] { return skip("0123456789", text.size()); };
  skip("-", 1);
  if (!(skip("0", 1) || skip_digits()) || (skip(".", 1) && !skip_digits())) {
    return false;
  }
  if (!skip("eE", 1)) {
    return text.empty();
  }
  skip("+-", 1);
  return skip_digits() && text.empty();
}

/// RapidJSON refuses a number past the range of a double even when it only passes on its text.
/// So each that may be is replaced by a `0` and spaces, and the handler puts it back.
LargeNumbers mask_large_numbers(std::string_view original, std::string& masked) {
  constexpr std::size_t longest_unmasked = 100;
  LargeNumbers numbers;
  std::size_t count = 0;
  bool is_in_string = false;
  for (std::size_t at = 0; at < original.size(); ++at) {
    const char c = original[at];
    if (is_in_string || c == '"') {
      is_in_string = (c == '"') != is_in_string;
      at += c == '\\' ? 1 : 0;
    } else if (c == '-' || (c >= '0' && c <= '9')) {
      const std::string_view number =
          original.substr(at, original.find_first_not_of("+-.0123456789eE", at) - at);
      if ((number.size() > longest_unmasked || number.find_first_of("eE") != std::string::npos) &&
          is_number(number)) {
        numbers[count] = number;
        masked.replace(at, number.size(), number.size(), ' ')[at] = '0';
      }
      ++count;
      at += number.size() - 1;
    }
  }
  return numbers;
}

// NOLINTBEGIN(readability-identifier-naming, *-shadowing-base-method): RapidJSON's events
class TreeBuilder : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, TreeBuilder> {
 public:
  TreeBuilder(LargeNumbers numbers, bool has_escapes, std::vector<JsonValue>& pending,
              std::pmr::memory_resource& memory)
      : masked_(std::move(numbers)),
        has_escapes_(has_escapes),
        pending_(pending),
        memory_(&memory) {}

  bool Null() { return add(JsonValue::Kind::null, "null"); }
  bool Bool(bool truth) { return add(JsonValue::Kind::boolean, truth ? "true" : "false"); }
  bool RawNumber(const char* text, rapidjson::SizeType length, bool /*unused*/) {
    const auto masked = masked_.find(numbers_++);
    return add(JsonValue::Kind::number,
               masked != masked_.end() ? masked->second : std::string_view(text, length));
  }
  bool String(const char* text, rapidjson::SizeType length, bool /*unused*/) {
    return is_text({text, length}) && add(JsonValue::Kind::string, {text, length});
  }
  bool Key(const char* text, rapidjson::SizeType length, bool /*unused*/) {
    return is_text(key_ = {text, length});
  }
  bool StartObject() { return open(JsonValue::Kind::object); }
  bool StartArray() { return open(JsonValue::Kind::array); }
  bool EndArray(rapidjson::SizeType count) {
    const std::span children(memory_.allocate(count), count);
    std::ranges::uninitialized_copy(std::span(pending_).last(count), children);
    pending_.resize(pending_.size() - count);
    pending_.back().children = children;
    --depth_;
    return true;
  }
  bool EndObject(rapidjson::SizeType count) {
    const auto members = std::span(pending_).last(count);
    std::ranges::sort(members, {}, &JsonValue::key);
    const auto repeated = std::ranges::adjacent_find(members, {}, &JsonValue::key);
    return repeated == members.end()
               ? EndArray(count)
               : refuse(fmt::format("the key {} is repeated", engine::quoted(repeated->key)));
  }

  [[nodiscard]] const std::string& format_error() const { return refusal_; }

 private:
  bool refuse(std::string reason) {
    refusal_ = std::move(reason);
    return false;
  }
  // RapidJSON lets the escape of a lone low surrogate through.
  bool is_text(std::string_view text) {
    return !has_escapes_ || engine::is_valid_utf8(text) || refuse("a string is not valid Unicode");
  }
  bool add(JsonValue::Kind kind, std::string_view text) {
    pending_.push_back({.kind = kind, .key = std::exchange(key_, {}), .text = text});
    return true;
  }
  // This is also what bounds RapidJSON's recursion.
  bool open(JsonValue::Kind kind) {
    return ++depth_ < engine::max_nesting
               ? add(kind, {})
               : refuse(fmt::format("it is nested more than {} deep", engine::max_nesting));
  }

  LargeNumbers masked_;
  bool has_escapes_;
  std::size_t numbers_ = 0;
  std::size_t depth_ = 0;
  /// Each open array or object, followed by its children so far.
  std::vector<JsonValue>& pending_;
  std::pmr::polymorphic_allocator<JsonValue> memory_;
  std::string_view key_;
  std::string refusal_;
};
// NOLINTEND(readability-identifier-naming, *-shadowing-base-method)

}  // namespace

bool JsonValue::has_contents_of(const JsonValue& other) const {
  return kind == other.kind && text == other.text &&
         std::ranges::equal(children, other.children,
                            [](const JsonValue& own, const JsonValue& theirs) {
                              return own.key == theirs.key && own.has_contents_of(theirs);
                            });
}

const JsonValue* JsonValue::find(std::string_view wanted) const {
  const auto found = std::ranges::find_if(
      children, [&](const JsonValue& child) { return engine::same_text(child.key, wanted); });
  return kind == Kind::object && found != children.end() ? &*found : nullptr;
}

std::string with_plain_spaces(std::string text) {
  if (engine::is_ascii(text)) {
    return text;
  }
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    const std::optional<engine::Character> next = engine::first_character(rest);
    const bool is_space = next && next->bytes > 1 && engine::is_white_space(next->code);
    const std::size_t bytes = next ? next->bytes : 1;
    const std::string_view piece =
        rest.substr(0, rest.starts_with('"') ? engine::literal_length(rest) : bytes);
    plain += is_space ? " " : piece;
    rest.remove_prefix(piece.size());
  }
  return plain;
}

std::variant<JsonValue, JsonError> JsonReader::read(std::string_view text) {
  if (const std::size_t nul = text.find('\0'); nul != std::string_view::npos) {
    return JsonError{.message = "it has a NUL byte; it may be UTF-16 without a byte-order mark",
                     .offset = nul};
  }
  // RapidJSON's own validation reads past the end of a truncated character.
  if (!engine::is_valid_utf8(text)) {
    return JsonError{
        .message = "it is not UTF-8; it may be in a legacy code page such as Windows-1252",
        .offset = engine::valid_length(text)};
  }
  buffer_ = text;
  pending_.clear();
  memory_.release();
  TreeBuilder builder(mask_large_numbers(text, buffer_), text.find('\\') != std::string_view::npos,
                      pending_, memory_);
  rapidjson::InsituStringStream stream(buffer_.data());
  const rapidjson::ParseResult result =
      rapidjson::Reader()
          .Parse<rapidjson::kParseInsituFlag | rapidjson::kParseNumbersAsStringsFlag>(stream,
                                                                                      builder);
  if (result.IsError()) {
    if (const auto slip =
            engine::slip_of_saving(text.substr(std::min(result.Offset(), text.size())));
        slip && builder.format_error().empty()) {
      return JsonError{.message = slip->message, .offset = result.Offset()};
    }
    return JsonError{.message = builder.format_error().empty()
                                    ? rapidjson::GetParseError_En(result.Code())
                                    : builder.format_error(),
                     .offset = result.Offset()};
  }
  return pending_.front();
}

}  // namespace rtcheck::authz
