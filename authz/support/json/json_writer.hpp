#pragma once

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

#include <new>
#include "engine/text/unicode.hpp"

namespace rtcheck::authz {

/// Text that is JSON already, such as an integer of any size.
struct RawJson {
  std::string text;
};

/// Writes one line of JSON. A value may also be a range of values, or a function that writes one.
class JsonWriter {
 public:
  std::string finish() { return {buffer_.GetString(), buffer_.GetSize()}; }

  void object(const auto& write_fields) {
    json_.StartObject();
    write_fields();
    json_.EndObject();
  }
  void array(const auto& items, const auto& write_item) {
    json_.StartArray();
    for (const auto& item : items) {
      write_item(item);
    }
    json_.EndArray();
  }
  void field(std::string_view key, const auto& content) {
    value(key);
    value(content);
  }
  void object(std::string_view key, const auto& write_fields) {
    value(key);
    object(write_fields);
  }
  /// A field with an object for each item.
  void objects(std::string_view key, const auto& items, const auto& write_fields) {
    value(key);
    array(items, [&](const auto& item) { object([&] { write_fields(item); }); });
  }
  void field_if_any(std::string_view key, const auto& content) {
    if (!content.empty()) {
      field(key, content);
    }
  }

  template <class T>
  void value(const T& content) {
    if constexpr (std::convertible_to<T, std::string_view>) {
      string(content);
    } else if constexpr (std::same_as<T, bool>) {
      json_.Bool(content);
    } else if constexpr (std::unsigned_integral<T>) {
      json_.Uint64(content);
    } else if constexpr (std::signed_integral<T>) {
      json_.Int64(content);
    } else if constexpr (std::same_as<T, RawJson>) {
      json_.RawValue(content.text.data(), content.text.size(), rapidjson::kNumberType);
    } else if constexpr (std::invocable<T>) {
      content();
    } else {
      array(content, [&](const auto& item) { value(item); });
    }
  }

 private:
  void string(std::string_view text) {
    // A file's name may be any bytes.
    const std::string mended =
        engine::is_valid_utf8(text) ? std::string() : engine::printable(text);
    text = mended.empty() ? text : mended;
    json_.String(text.data(), static_cast<rapidjson::SizeType>(text.size()));
  }

  // NOLINTBEGIN(readability-identifier-naming, *-shadowing-base-method): RapidJSON's names
  /// Throws when memory runs out, where RapidJSON would write through a null pointer. RapidJSON
  /// grows its stacks only through `Realloc`.
  struct Allocator : rapidjson::CrtAllocator {
    void* Realloc(void* old, std::size_t old_size, std::size_t size) {
      void* grown = CrtAllocator::Realloc(old, old_size, size);
      if (grown == nullptr && size != 0) {
        throw std::bad_alloc();
      }
      return grown;
    }
  };
  // NOLINTEND(readability-identifier-naming, *-shadowing-base-method)
  using Buffer = rapidjson::GenericStringBuffer<rapidjson::UTF8<>, Allocator>;

  Buffer buffer_;
  rapidjson::Writer<Buffer, rapidjson::UTF8<>, rapidjson::UTF8<>, Allocator> json_{buffer_};
};

}  // namespace rtcheck::authz
