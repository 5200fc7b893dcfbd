#include "runtime/core/hashing.h"

#include <cmath>
#include <string>
#include <unordered_set>
#include <vector>

#include "runtime/core/sequence.h"
#include "tests/unit/catch.h"

namespace io {
namespace {

// A view of the items. Hashing a short one allocates nothing, so it needs no State.
template <class Items>
Sequence sequenceOf(Items& items, ItemType type = ItemType::UInt8,
                    Encoding encoding = Encoding::Ascii) {
  Sequence sequence;
  sequence.data = reinterpret_cast<char*>(items.data());
  sequence.size = items.size();
  sequence.itemType = type;
  sequence.encoding = encoding;
  return sequence;
}

TEST_CASE("Equal text hashes alike in every width, at every size") {
  for (size_t size = 0; size <= 100; ++size) {
    for (size_t accent = 0; accent <= size; ++accent) {
      std::u16string wide(size, u'a');
      std::string narrow(size, 'a');
      if (accent < size) {
        wide[accent] = u'é';
        narrow.replace(accent, 1, "é");
      }
      const Sequence first = sequenceOf(narrow);
      const Sequence second = sequenceOf(wide, ItemType::UInt16, Encoding::Ucs2);
      REQUIRE(equalSequences(first, second));
      REQUIRE(first.hash() == second.hash());
      REQUIRE(first.fingerprint() == second.fingerprint());
    }
  }
}

TEST_CASE("Vectors hash by their numbers, fractions included") {
  const auto hashOf = [](std::vector<double> items) {
    return sequenceOf(items, ItemType::Float64, Encoding::Number).hash();
  };
  std::vector<float> narrow{0.5, -3, -0.0, NAN};
  CHECK(sequenceOf(narrow, ItemType::Float32, Encoding::Number).hash() ==
        hashOf({0.5, -3, 0, -NAN}));
  std::unordered_set<uint32_t> hashes;
  for (int i = 1; i <= 1000; ++i) hashes.insert(hashOf({1.0 / i, i * 1e7}));
  CHECK(hashes.size() > 990);
}

TEST_CASE("The secret changes every hash, and no fingerprint") {
  const auto drawn = hashSecret;
  CHECK(drawn != decltype(hashSecret){});
  for (const size_t size : {0, 3, 8, 16, 17, 100, 1000}) {
    std::string text(size, 'k');
    const uint64_t hash = hashBytes(text);
    const uint32_t fingerprint = sequenceOf(text).fingerprint();
    for (uint64_t& word : hashSecret) word *= 0x9E3779B97F4A7C15;
    CHECK(hashBytes(text) != hash);
    CHECK(sequenceOf(text).fingerprint() == fingerprint);
    hashSecret = drawn;
  }
}

TEST_CASE("Keys in a series spread over a table's buckets") {
  constexpr size_t kBuckets = 1 << 16;
  std::unordered_set<uint64_t> ofText, ofNumbers;
  for (size_t i = 0; i < kBuckets / 2; ++i) {
    ofText.insert(hashBytes("key" + std::to_string(i)) % kBuckets);
    ofNumbers.insert(hashWord(Value(static_cast<double>(i)).bits()) % kBuckets);
  }
  // Random hashes would fill 39% of them.
  CHECK(ofText.size() > kBuckets / 3);
  CHECK(ofNumbers.size() > kBuckets / 3);
}

}  // namespace
}  // namespace io
