// Making vectors, and changing their item type.
#include "runtime/core/list.h"
#include "runtime/library/text/formats.h"
#include "runtime/library/vector/vector.h"

namespace io::vectors {
namespace {

// Text stays text for as long as its items can be characters.
Encoding encodingAfterConversion(Encoding encoding, ItemType type) {
  if (encoding == Encoding::Number || type >= ItemType::Float32) return Encoding::Number;
  switch (sizeOf(type)) {
    case 1: return encoding == Encoding::Utf8 ? encoding : Encoding::Ascii;
    case 2: return Encoding::Ucs2;
    case 4: return Encoding::Ucs4;
    default: return Encoding::Number;
  }
}

void convertItems(Sequence& self, ItemType type) {
  if (type == self.itemType) return;
  Sequence converted;
  converted.reserveBytes(self.size * sizeOf(type));
  simd::kernels().convert[type][self.itemType](converted.data, self.data, self.size);
  self.data = converted.data;
  self.capacity = converted.capacity;
  self.itemType = type;
  self.encoding = encodingAfterConversion(self.encoding, type);
}

Sequence* vectorOfList(State& state, const List& list, ItemType type) {
  Sequence* result = makeVector(state, type, list.size);
  size_t count = 0;
  // Waiting for a future runs other code, which may shorten the list.
  for (; count < result->size && count < list.size; ++count) {
    const Value item = checked(resolve(state, list.items[count]));
    if (!item.isNumber())
      fail({"item ", std::to_string(count), " of the list must be a Number, not a '",
            typeNameOf(state, item), "'"});
    result->put(count, item.number());
  }
  result->size = count;
  return result;
}

}  // namespace

void defineConversions(State& state, Proto& sequence) {
  sequence
      .define(
          "convertToItemType(name)",
          "Gives each item's value the named type. Floats are truncated toward zero, and integers "
          "wrap.",
          [](Mutable self, std::string_view name) { convertItems(*self, itemTypeWithName(name)); })
      .kernel({.form = VectorOperation::Form::Conversion});

  Proto(state, "List")
      .define("asVector([itemType])",
              "A Vector of these Numbers, with float32 items unless another type is named.",
              [](State& state, List& self, std::optional<std::string_view> name) {
                return vectorOfList(state, self,
                                    name ? itemTypeWithName(*name) : ItemType::Float32);
              });

  Proto(state, "Core", *state.protos.core)
      .define("vector(numbers...)", "A new Vector of these Numbers.",
              [](Invocation& call, Value /*self*/, Rest numbers) {
                Sequence* result = makeVector(call.state, ItemType::Float32, numbers.size());
                for (size_t i = 0; i < numbers.size(); ++i)
                  result->items<float>()[i] =
                      static_cast<float>(convert<double>(call, i, numbers[i]));
                return result;
              });
}

}  // namespace io::vectors
