// Reading and writing single characters of UTF-8.
#pragma once

#include <utf8proc.h>

#include <cstring>
#include <string_view>

namespace io {

inline bool isAscii(std::string_view bytes) {
  uint64_t all = 0;
  for (uint64_t word = 0; bytes.size() >= sizeof word; bytes.remove_prefix(sizeof word)) {
    std::memcpy(&word, bytes.data(), sizeof word);
    all |= word;
  }
  for (const uint8_t byte : bytes) all |= byte;
  return (all & 0x8080808080808080) == 0;
}

struct Utf8Character {
  // A byte that starts no character stands alone, and is its own code.
  [[nodiscard]] bool isStray() const { return length == 1 && code >= 0x80; }

  uint32_t code;
  uint32_t length;
};

// bytes is not empty.
inline Utf8Character firstCharacter(std::string_view bytes) {
  const auto* start = reinterpret_cast<const uint8_t*>(bytes.data());
  if (*start < 0x80) return {*start, 1};
  int32_t code = 0;
  const auto length = utf8proc_iterate(start, static_cast<utf8proc_ssize_t>(bytes.size()), &code);
  if (length <= 0) return {*start, 1};
  return {static_cast<uint32_t>(code), static_cast<uint32_t>(length)};
}

inline Utf8Character takeCharacter(std::string_view& bytes) {
  const Utf8Character character = firstCharacter(bytes);
  bytes.remove_prefix(character.length);
  return character;
}

inline bool isValidUtf8(std::string_view bytes) {
  while (!bytes.empty()) {
    if (takeCharacter(bytes).isStray()) return false;
  }
  return true;
}

// Writes up to 4 bytes and answers their end. A code beyond Unicode becomes U+FFFD.
inline char* writeCharacter(char* to, uint64_t code) {
  if (code < 0x80) {
    *to = static_cast<char>(code);
    return to + 1;
  }
  return to + utf8proc_encode_char(code > 0x10FFFF ? 0xFFFD : static_cast<int32_t>(code),
                                   reinterpret_cast<uint8_t*>(to));
}

}  // namespace io
