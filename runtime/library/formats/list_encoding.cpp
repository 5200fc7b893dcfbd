// A List as bytes. Each item has a header of three bytes (kind, encoding and item type), then:
//
//   nil        nothing
//   Number     a float32
//   Sequence   a 32-bit count and that many items
//   reference  a 32-bit id, which the caller maps to and from any other object
#include "runtime/library/collections/collections.h"
#include "runtime/library/formats/formats.h"

namespace io {
namespace {

static_assert(std::endian::native == std::endian::little);

enum class Kind : uint8_t { Nil, Number, Sequence, Reference };

struct Header {
  Kind kind;
  Encoding encoding = Encoding::Ascii;
  ItemType itemType = ItemType::UInt8;
};

template <class T>
void put(Text& bytes, T value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

template <class T>
std::optional<T> take(std::string_view& bytes) {
  if (bytes.size() < sizeof(T)) return std::nullopt;
  T value{};
  bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&value), sizeof value));
  return value;
}

void encodeItem(Invocation& call, Text& bytes, Value item) {
  if (item == call.state.nil) {
    put(bytes, Header{Kind::Nil});
  } else if (item.isNumber()) {
    put(bytes, Header{Kind::Number, Encoding::Number, ItemType::Float32});
    put(bytes, static_cast<float>(item.number()));
  } else if (const auto* sequence = item.as<Sequence>()) {
    if (sequence->size > UINT32_MAX) fail("the Sequence is too long for an encoded list");
    put(bytes, Header{Kind::Sequence, sequence->encoding, sequence->itemType});
    put(bytes, static_cast<uint32_t>(sequence->size));
    bytes += sequence->bytes();
  } else {
    const Value id = checked(send(call.state, call.sender(), "referenceIdForObject", {item}));
    put(bytes, Header{Kind::Reference});
    put(bytes, static_cast<uint32_t>(wrapToInteger(convert<double>(call, 0, id))));
  }
}

Value decodeSequence(State& state, Header header, std::string_view& bytes) {
  if (header.encoding > Encoding::Number || header.itemType > ItemType::Float64) return {};
  const auto count = take<uint32_t>(bytes);
  if (!count || *count > bytes.size() / sizeOf(header.itemType)) return {};
  Sequence* sequence = makeSequence(state, header.itemType, header.encoding, *count);
  bytes.remove_prefix(bytes.copy(sequence->data, sequence->sizeInBytes()));
  return sequence;
}

// Unset if the bytes are cut short or make no sense.
Value decodeItem(Invocation& call, std::string_view& bytes) {
  const auto header = take<Header>(bytes);
  if (!header) return {};
  switch (header->kind) {
    case Kind::Nil: return call.state.nil;
    case Kind::Number: {
      const auto number = take<float>(bytes);
      return number ? Value(double{*number}) : Value();
    }
    case Kind::Sequence: return decodeSequence(call.state, *header, bytes);
    case Kind::Reference: {
      const auto id = take<uint32_t>(bytes);
      if (!id) return {};
      return checked(send(call.state, call.sender(), "objectForReferenceId", {Value(*id)}));
    }
  }
  return {};
}

List* decode(Invocation& call, Sequence& encoded) {
  // A copy, because objectForReferenceId may change the original.
  std::string_view bytes = immutableCopy(call.state, encoded)->bytes();
  List* list = makeList(call.state);
  while (!bytes.empty()) {
    const Value item = decodeItem(call, bytes);
    if (!item.isSet()) return nullptr;
    list->append(call.state, item);
  }
  return list;
}

}  // namespace

void installListEncoding(State& state) {
  Proto list(state, "List");
  list.define(
      "asEncodedList",
      "The items as bytes. Numbers become float32. Anything but nil, a Number or a Sequence "
      "is stored as the caller's referenceIdForObject(item).",
      [](Invocation& call, List& self) {
        Text bytes;
        for (size_t i = 0; i < self.size; ++i) {
          encodeItem(call, bytes, checked(resolve(call.state, self.items[i])));
        }
        return makeBytes(call.state, bytes);
      });
  list.define(
      "fromEncodedList(bytes)",
      "The List that asEncodedList made into bytes, or nil if they are damaged. References "
      "become the caller's objectForReferenceId(id).",
      [](Invocation& call, Value /*self*/, Sequence& bytes) { return decode(call, bytes); });
  Proto(state, "Sequence")
      .define("asDecodedList", "The same as List fromEncodedList(self).",
              [](Invocation& call, Sequence& self) { return decode(call, self); });
}

}  // namespace io
