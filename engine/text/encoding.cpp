#include "engine/text/encoding.hpp"

#include <fmt/core.h>

#include <array>

#include "engine/text/limits.hpp"
#include "engine/text/misplaced.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::engine {
namespace {

/// False for most files, which are then spared a copy. No byte-order mark starts with an ASCII
/// byte.
bool needs_decoding(std::string_view bytes) {
  return !is_ascii(bytes.substr(0, 1)) || bytes.find('\r') != std::string_view::npos;
}

}  // namespace

void TextDecoder::decode(std::string_view bytes, bool is_last, std::string& text) {
  waiting_ += bytes;
  if (encoding_ == Encoding::undecided) {
    constexpr std::array<std::pair<std::string_view, Encoding>, 4> marks{
        {{"\xEF\xBB\xBF", Encoding::utf8},
         {"\xFF\xFE", Encoding::utf16_little},
         {"\xFE\xFF", Encoding::utf16_big},
         {"", Encoding::utf8}}};
    for (const auto& [mark, encoding] : marks) {
      if (waiting_.starts_with(mark)) {
        waiting_.erase(0, mark.size());
        encoding_ = encoding;
        break;
      }
      if (!is_last && mark.starts_with(waiting_)) {
        return;
      }
    }
  }
  if (encoding_ == Encoding::utf8) {
    append(std::exchange(waiting_, {}), text);
  } else {
    decode_utf16(is_last, text);
  }
}

void TextDecoder::decode_utf16(bool is_last, std::string& text) {
  constexpr char invalid = '\xFF';
  const auto unit = [&](std::size_t offset) {
    const char32_t first = static_cast<unsigned char>(waiting_[offset]);
    const char32_t second = static_cast<unsigned char>(waiting_[offset + 1]);
    return static_cast<char32_t>(encoding_ == Encoding::utf16_big ? (first << 8U) | second
                                                                  : (second << 8U) | first);
  };
  std::string utf8;
  std::size_t offset = 0;
  for (; offset + 2 <= waiting_.size(); offset += 2) {
    const bool has_next = offset + 4 <= waiting_.size();
    if (!is_surrogate(unit(offset))) {
      append_utf8(utf8, unit(offset));
    } else if (!has_next && !is_last) {
      break;
    } else if (const auto code =
                   has_next ? join_surrogates(unit(offset), unit(offset + 2)) : std::nullopt) {
      append_utf8(utf8, *code);
      offset += 2;
    } else {
      utf8 += invalid;
    }
  }
  waiting_.erase(0, offset);
  if (is_last && !waiting_.empty()) {
    utf8 += invalid;
  }
  append(utf8, text);
}

void TextDecoder::append(std::string_view utf8, std::string& text) {
  while (!utf8.empty()) {
    if (std::exchange(follows_return_, false) && utf8.starts_with('\n')) {
      utf8.remove_prefix(1);
    }
    const std::size_t end = utf8.find('\r');
    text += utf8.substr(0, end);
    if (end == std::string_view::npos) {
      return;
    }
    text += '\n';
    follows_return_ = true;
    utf8.remove_prefix(end + 1);
  }
}

std::string decoded(std::string_view bytes) {
  std::string text;
  TextDecoder().decode(bytes, true, text);
  return text;
}

std::optional<Slip> slip_of_saving(std::string_view text) {
  const std::optional<Character> next = first_character(text);
  if (text.empty()) {
    return std::nullopt;
  }
  if (!next) {
    return Slip{
        .message = fmt::format("byte 0x{:02X} is not UTF-8", static_cast<unsigned char>(text[0])),
        .hint = "the file may be in a legacy code page such as Windows-1252; save it as UTF-8"};
  }
  if (next->code == 0) {
    return Slip{
        .message = "the file has a NUL byte",
        .hint = "it may be binary, UTF-32, or UTF-16 without a byte-order mark; save it as UTF-8"};
  }
  if (const auto code = static_cast<std::uint32_t>(next->code); is_direction_control(next->code)) {
    return Slip{
        .message = fmt::format("U+{:04X} changes the order in which this line is shown", code),
        .hint = fmt::format("remove it; inside a string, write \\u{:04x}", code)};
  }
  if (next->code >= U'‘' && next->code <= U'‟') {
    return Slip{.message = fmt::format("`{}` is a curly quote", text.substr(0, next->bytes)),
                .hint = "only straight double quotes are read, and only around a string"};
  }
  return std::nullopt;
}

bool check_characters(const Sources& sources, FileId file, Diagnostics& diagnostics) {
  const std::string_view text = sources.text(file);
  if (is_ascii(text) && text.find('\0') == std::string_view::npos) {
    return true;
  }
  for (std::uint32_t offset = 0; offset < text.size();) {
    const auto byte = static_cast<unsigned char>(text[offset]);
    if (byte != 0 && byte < 0x80) {
      ++offset;
      continue;
    }
    const auto next = first_character(text.substr(offset));
    if (next && next->code != 0 && !is_direction_control(next->code)) {
      offset += static_cast<std::uint32_t>(next->bytes);
      continue;
    }
    Slip slip = slip_of_saving(text.substr(offset)).value_or(Slip{});
    diagnostics.error({.file = file, .begin = offset, .end = offset + 1}, std::move(slip.message),
                      std::move(slip.hint));
    return false;
  }
  return true;
}

std::optional<FileId> add_text(File file, Sources& sources, Diagnostics& diagnostics) {
  std::string text;
  const bool is_too_large = file.bytes.size() > max_file_bytes;
  if (!is_too_large && needs_decoding(file.bytes)) {
    text = decoded(std::exchange(file.bytes, {}));
  } else if (!is_too_large) {
    text = std::move(file.bytes);
  }
  if (std::optional<Slip> slip = misplaced_content(text)) {
    diagnostics.error({.file = sources.add(std::move(file.name), "")}, std::move(slip->message),
                      std::move(slip->hint));
    return std::nullopt;
  }
  const FileId id = sources.add(std::move(file.name), std::move(text));
  if (is_too_large) {
    diagnostics.error({.file = id}, fmt::format("this file has more than {} bytes", max_file_bytes),
                      "split it into several files");
  }
  return !is_too_large && check_characters(sources, id, diagnostics) ? std::optional(id)
                                                                     : std::nullopt;
}

}  // namespace rtcheck::engine
