#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

namespace rtcheck::engine {

/// Like `==`, but avoids the call into the C library, which costs more than comparing a short name.
inline bool same_text(std::string_view left, std::string_view right) {
  const std::size_t size = left.size();
  const auto same_ends = [&]<class Word>(Word /*unused*/) {
    const auto difference = [&](std::size_t offset) {
      Word first = 0;
      Word second = 0;
      std::memcpy(&first, &left[offset], sizeof(Word));
      std::memcpy(&second, &right[offset], sizeof(Word));
      return first ^ second;
    };
    return (difference(0) | difference(size - sizeof(Word))) == 0;
  };
  if (size != right.size()) {
    return false;
  }
  if (size >= 8) {
    return size <= 16 ? same_ends(std::uint64_t{}) : left == right;
  }
  if (size >= 4) {
    return same_ends(std::uint32_t{});
  }
  return size >= 2 ? same_ends(std::uint16_t{}) : size == 0 || left[0] == right[0];
}

}  // namespace rtcheck::engine
