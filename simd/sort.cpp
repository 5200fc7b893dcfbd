// Sorts every item type with the two kernels for signed integers, which keeps NaNs and 8-bit keys,
// neither of which VQSort can handle, away from it.
#include <algorithm>
#include <limits>
#include <vector>

#include "simd/operations.h"

namespace simd {
namespace {

template <class T>
void sortAsKeys(T* items, size_t count) {
  using Key = std::conditional_t<sizeof(T) == 4, int32_t, int64_t>;
  constexpr ItemType type = itemTypeOf<T>();
  if constexpr (std::is_floating_point_v<T>) {
    if (std::isnan(reduce(Reduction::Max, {items, count, type})))
      count =
          std::partition(items, items + count, [](T item) { return !std::isnan(item); }) - items;
  }
  if constexpr (!std::is_same_v<T, Key>) kernels().sortKeys[type](items, items, count);
  kernels().sort[itemTypeOf<Key>()](items, count);
  if constexpr (!std::is_same_v<T, Key>) kernels().sortKeys[type](items, items, count);
}

template <class T>
void sortByCounting(T* items, size_t count) {
  constexpr int lowest = std::numeric_limits<T>::min();  // NOLINT(bugprone-signed-char-misuse)
  std::vector<size_t> tallies(size_t{1} << (8 * sizeof(T)));
  for (size_t i = 0; i < count; ++i) ++tallies[items[i] - lowest];
  int value = lowest;
  for (const size_t tally : tallies) items = std::fill_n(items, tally, static_cast<T>(value++));
}

// Below this, clearing and reading the tallies of 16-bit items costs more than sorting them.
constexpr size_t fewItems = 16384;

void sortWidened(void* items, size_t count, ItemType type) {
  std::vector<int32_t> keys(count);
  kernels().convert[ItemType::Int32][type](keys.data(), items, count);
  kernels().sort[ItemType::Int32](keys.data(), count);
  kernels().convert[type][ItemType::Int32](items, keys.data(), count);
}

}  // namespace

void sort(void* items, size_t count, ItemType type) {
  if (count < 2) return;
  if (sizeOf(type) == 2 && count < fewItems) return sortWidened(items, count, type);
  withItemType(type, [&]<class T>(T) {
    if constexpr (sizeof(T) >= 4) {
      sortAsKeys(static_cast<T*>(items), count);
    } else {
      sortByCounting(static_cast<T*>(items), count);
    }
  });
}

}  // namespace simd
