// A Sequence as raw bytes: bits, packed numbers and records.
#include "runtime/core/list.h"
#include "runtime/library/text/pieces.h"
#include "runtime/library/text/slots.h"

namespace io {
namespace {

// One number, on its way from or to unaligned bytes.
class Cell {
public:
  Cell(ItemType type, bool isBigEndian) : type_(type), isBigEndian_(isBigEndian) {}

  std::string_view write(double number) {
    item().put(0, number);
    order();
    return item().bytes();
  }
  // Takes the number off the front of data, which is long enough.
  double read(std::string_view& data) {
    data.remove_prefix(data.copy(bytes_, sizeOf(type_)));
    order();
    return item().at(0);
  }

private:
  [[nodiscard]] Sequence item() const { return viewOf({bytes_, sizeOf(type_)}, {type_}); }
  void order() {
    if (isBigEndian_) std::reverse(bytes_, bytes_ + sizeOf(type_));
  }

  alignas(double) char bytes_[sizeof(double)] = {};
  ItemType type_;
  bool isBigEndian_;
};

double firstNumber(std::string_view data, ItemType type) { return Cell(type, false).read(data); }

struct Field {
  char letter;
  ItemType type;
  std::optional<size_t> count;
};

struct PackFormat {
  GcVector<Field> fields;
  bool isBigEndian;
};

ItemType typeOfLetter(char letter) {
  constexpr std::string_view kLetters = "BHILbhilfF";  // in the order of ItemType
  if (letter == 's' || letter == 'C') return ItemType::UInt8;
  if (letter == 'c') return ItemType::Int8;
  const size_t place = kLetters.find(letter);
  if (place == std::string_view::npos) fail({"unknown letter '", {&letter, 1}, "' in pack format"});
  return static_cast<ItemType>(place);
}

PackFormat parseFormat(std::string_view text) {
  PackFormat format{{}, text.starts_with('*')};
  std::optional<size_t> count;
  for (const char letter : text.substr(format.isBigEndian ? 1 : 0)) {
    if (digitValue(letter) < 10) {
      count = checkedSize(count.value_or(0), 10) + digitValue(letter);
    } else if (!isWhiteSpace(letter)) {
      format.fields.push_back({letter, typeOfLetter(letter), std::exchange(count, {})});
    }
  }
  return format;
}

void packValue(Invocation& call, size_t index, const Field& field, Cell cell, Text& bytes) {
  const Value value = call.evaluated[index];
  const bool isCharacter = (field.letter == 'c' || field.letter == 'C') && !value.isNumber();
  if (field.letter != 's' && !isCharacter) {
    bytes += cell.write(convert<double>(call, index, value));
    return;
  }
  const size_t width = isCharacter ? 1 : field.count.value_or(1);
  const auto text = bytesAs(convert<Sequence&>(call, index, value), kAsciiFormat).substr(0, width);
  bytes.append(text).append(width - text.size(), '\0');
}

Sequence& pack(Invocation& call, const PackFormat& format, Rest values) {
  Text bytes;
  size_t next = 0;
  for (const Field& field : format.fields) {
    const size_t repeats = field.letter == 's' ? 1 : field.count.value_or(1);
    for (size_t i = 0; i < repeats && next < values.size(); ++i) {
      packValue(call, values.firstIndex + next++, field, {field.type, format.isBigEndian}, bytes);
    }
  }
  return copyOf(call.state, viewOf(bytes, {ItemType::UInt8, Encoding::Number}));
}

Sequence* takeText(State& state, std::string_view& data, std::optional<size_t> width) {
  const std::string_view text = data.substr(0, width ? *width : data.find('\0'));
  data.remove_prefix(std::min(text.size() + (width ? 0 : 1), data.size()));
  return makeBytes(state, text);
}

List* unpack(State& state, std::string_view data, const PackFormat& format) {
  List* values = makeList(state);
  for (const Field& field : format.fields) {
    if (data.empty()) break;
    if (field.letter == 's') {
      values->append(state, takeText(state, data, field.count));
      continue;
    }
    for (size_t i = 0; i < field.count.value_or(1); ++i) {
      if (data.size() < sizeOf(field.type)) return values;
      values->append(state, Value(Cell(field.type, format.isBigEndian).read(data)));
    }
  }
  return values;
}

// A copy, because waiting for one member may change the list.
GcVector<Value> memberPairs(const List& members) {
  if (members.size % 2 != 0) failAssertion("members list must be even number");
  return {members.items, members.items + members.size};
}

ItemType memberType(Invocation& call, Value name) {
  return itemTypeWithName(convert<std::string_view>(call, 0, name));
}

Sequence* writeStruct(Invocation& call, const GcVector<Value>& members) {
  Text bytes;
  for (size_t i = 0; i < members.size(); i += 2) {
    Cell cell(memberType(call, members[i]), false);
    bytes += cell.write(convert<double>(call, 0, members[i + 1]));
  }
  return makeBytes(call.state, bytes);
}

Object* readStruct(Invocation& call, std::string_view data, const GcVector<Value>& members) {
  Object* record = makeObject(call.state);
  for (size_t i = 0; i < members.size(); i += 2) {
    const ItemType type = memberType(call, members[i]);
    if (data.size() < sizeOf(type)) failAssertion("not enough data for struct");
    const Value number(Cell(type, false).read(data));
    setSlot(call.state, record, convert<Symbol*>(call, 0, members[i + 1]), number);
  }
  return record;
}

double wholeInteger(std::string_view data, bool isSigned) {
  switch (data.size()) {
    case 1: return firstNumber(data, isSigned ? ItemType::Int8 : ItemType::UInt8);
    case 2: return firstNumber(data, isSigned ? ItemType::Int16 : ItemType::UInt16);
    case 4: return firstNumber(data, isSigned ? ItemType::Int32 : ItemType::UInt32);
    default:
      fail({"Sequence is ", NumberText(static_cast<double>(data.size())).view(),
            " bytes but only conversion of 1, 2, or 4 bytes is supported"});
  }
}

uint8_t byteAt(const Sequence& self, size_t index) {
  return index < self.sizeInBytes() ? self.data[index] : 0;
}

void definePackSlots(Proto& sequence) {
  sequence.define("pack(format, values...)",
                  "The values as bytes. In format, b h i l are integers of 1, 2, 4 and 8 bytes "
                  "(capitals: unsigned), f and F floats of 4 and 8, c a character and s text. A "
                  "count repeats a letter or gives the width of s. A leading * means big-endian.",
                  [](Invocation& call, Value /*self*/, std::string_view format, Rest values) {
                    return &pack(call, parseFormat(format), values);
                  });
  sequence.define(
      "unpack([offset,] format)",
      "A List of the values that the bytes hold, as for pack. The offset may be left "
      "out. An s without a count reads up to a zero byte.",
      [](Invocation& call, Sequence& self, Resolved first, Value second) {
        const bool hasOffset = first.isNumber();
        const size_t offset = hasOffset ? notNegative(Index::of(first.number()), "offset") : 0;
        const PackFormat format =
            parseFormat(convert<std::string_view>(call, hasOffset, hasOffset ? second : first));
        const std::string_view data = self.bytes();
        return unpack(call.state, data.substr(std::min(offset, data.size())), format);
      });
  sequence.define("withStruct(members)",
                  "The bytes of a record, from a List of item type names each followed by a value.",
                  [](Invocation& call, Value /*self*/, List& members) {
                    return writeStruct(call, memberPairs(members));
                  });
  sequence.define("asStruct(members)",
                  "An object read from the bytes, by a List of item type names each followed by a "
                  "slot name.",
                  [](Invocation& call, Sequence& self, List& members) {
                    return readStruct(call, self.bytes(), memberPairs(members));
                  });
}

}  // namespace

void defineBinarySlots(Proto& sequence) {
  sequence.define(
      "byteAt(index)", "The byte at index, whatever the item type; 0 past the end.",
      [](Sequence& self, Index index) { return byteAt(self, notNegative(index, "index")); });
  sequence.define("bitAt(index)", "The bit at index, from the first byte's lowest; 0 past the end.",
                  [](Sequence& self, Index index) {
                    return byteAt(self, notNegative(index, "index") / 8) >> (index % 8) & 1;
                  });
  sequence.define("bitCount", "The number of bits that are 1.", [](Sequence& self) {
    size_t count = 0;
    for (const uint8_t byte : self.bytes()) count += std::popcount(byte);
    return count;
  });
  sequence.define("asBinaryUnsignedInteger", "The 1, 2 or 4 bytes as a little-endian integer.",
                  [](Sequence& self) { return wholeInteger(self.bytes(), false); });
  sequence.define("asBinarySignedInteger", "As asBinaryUnsignedInteger, in two's complement.",
                  [](Sequence& self) { return wholeInteger(self.bytes(), true); });
  sequence.define("asBinaryNumber", "The first 8 bytes as a double.", [](Sequence& self) {
    if (self.sizeInBytes() < sizeof(double)) fail("asBinaryNumber needs at least 8 bytes");
    return firstNumber(self.bytes(), ItemType::Float64);
  });
  definePackSlots(sequence);
}

}  // namespace io
