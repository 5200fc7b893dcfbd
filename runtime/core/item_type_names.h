// The names by which Io programs know the item types of Sequences.
#pragma once

#include <optional>
#include <string_view>

#include "simd/item_type.h"

namespace io {

std::string_view nameOf(simd::ItemType type);
std::optional<simd::ItemType> itemTypeNamed(std::string_view name);

}  // namespace io
