#include "runtime/core/hashing.h"

#include <sys/auxv.h>

namespace io {

std::array<uint64_t, XXH3_SECRET_DEFAULT_SIZE / 8> hashSecret;

namespace {

// Linux hands each process 16 random bytes, so this takes no system call and cannot fail.
[[gnu::constructor(101)]] void drawHashSecret() {
  const auto* random = reinterpret_cast<const void*>(getauxval(AT_RANDOM));
  const XXH128_hash_t seed = XXH3_128bits(random, 16);
  XXH3_generateSecret(hashSecret.data(), sizeof hashSecret, &seed, sizeof seed);
}

}  // namespace
}  // namespace io
