// Hashes for tables whose keys come from a program's data: XXH3, with a secret that is drawn anew
// in each process, so that nobody can choose keys that collide.
//
// Nothing that a program can see may depend on them: neither a hash, nor the order of a table.
#pragma once

#define XXH_INLINE_ALL
#ifndef NDEBUG
#define XXH_NO_INLINE_HINTS 1  // which -Og cannot honour
#endif
#include <xxhash.h>

#include <array>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace io {

// Set before any constructor runs, and constant from then on.
[[gnu::visibility("hidden")]] extern std::array<uint64_t, XXH3_SECRET_DEFAULT_SIZE / 8> hashSecret;

template <class Word>
uint64_t loadUnaligned(const char* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

// The bytes of a short key as two words. They overlap, so that no size needs a loop.
struct ShortKey {
  static constexpr size_t kLongest = 16;

  [[gnu::always_inline]] static ShortKey of(const char* bytes, size_t size) {
    if (size > 8)
      return {loadUnaligned<uint64_t>(bytes), loadUnaligned<uint64_t>(bytes + size - 8)};
    if (size >= 4)
      return {loadUnaligned<uint32_t>(bytes), loadUnaligned<uint32_t>(bytes + size - 4)};
    if (size == 0) return {0, 0};
    return {loadUnaligned<uint8_t>(bytes) << 8 | loadUnaligned<uint8_t>(bytes + size / 2),
            loadUnaligned<uint8_t>(bytes + size - 1)};
  }

  uint64_t first;
  uint64_t last;
};

inline uint64_t foldedProduct(uint64_t a, uint64_t b) {
  const auto product = static_cast<__uint128_t>(a) * b;
  return static_cast<uint64_t>(product >> 64) ^ static_cast<uint64_t>(product);
}

// The step with which XXH3 takes in 16 bytes, with a cheaper finish than XXH3's. Without any, some
// secrets would crowd a series of keys into neighbouring buckets.
[[gnu::always_inline]] inline uint64_t hashShortKey(ShortKey key, size_t size) {
  const uint64_t mixed = foldedProduct(key.first ^ hashSecret[0], key.last ^ hashSecret[1]);
  return foldedProduct(mixed + size, 0x9E3779B97F4A7C15);
}

[[gnu::always_inline]] inline uint64_t hashBytes(std::string_view bytes) {
  if (bytes.size() <= ShortKey::kLongest) {
    return hashShortKey(ShortKey::of(bytes.data(), bytes.size()), bytes.size());
  }
  return XXH3_64bits_withSecret(bytes.data(), bytes.size(), hashSecret.data(), sizeof hashSecret);
}

inline uint64_t hashWord(uint64_t word) { return hashShortKey({word, word}, sizeof word); }

}  // namespace io
