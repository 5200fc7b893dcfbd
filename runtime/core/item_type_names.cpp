#include "runtime/core/item_type_names.h"

namespace io {

using simd::ItemType;

std::string_view nameOf(ItemType type) {
  static constexpr std::string_view kNames[] = {"uint8", "uint16", "uint32", "uint64",  "int8",
                                                "int16", "int32",  "int64",  "float32", "float64"};
  return kNames[static_cast<size_t>(type)];
}

std::optional<ItemType> itemTypeNamed(std::string_view name) {
  for (uint8_t i = 0; ItemType{i} <= ItemType::Float64; ++i) {
    if (nameOf(ItemType{i}) == name) return ItemType{i};
  }
  return {};
}

}  // namespace io
