// What a Sequence is: its size, item type, encoding and mutability.
#include "runtime/core/list.h"
#include "runtime/library/text/pieces.h"
#include "runtime/library/text/slots.h"

namespace io {
namespace {

constexpr std::string_view kEncodingNames[] = {"ascii", "utf8", "ucs2", "ucs4", "number"};

Encoding encodingWithName(std::string_view name) {
  const auto* found = std::find(std::begin(kEncodingNames), std::end(kEncodingNames), name);
  if (found == std::end(kEncodingNames)) failAssertion("invalid encoding name");
  return static_cast<Encoding>(found - kEncodingNames);
}

// Zeros complete a last item for which there are too few bytes.
void regroupBytes(Sequence& self, ItemType type) {
  const size_t width = sizeOf(type);
  const size_t count = (self.sizeInBytes() + width - 1) / width;
  self.resize(count * width / sizeOf(self.itemType));
  self.itemType = type;
  self.size = count;
}

void setItemType(Sequence& self, ItemType type) {
  regroupBytes(self, type);
  if (self.encoding == Encoding::Number || type >= ItemType::Float32) {
    self.encoding = Encoding::Number;
  } else if (sizeOf(type) == 2) {
    self.encoding = Encoding::Ucs2;
  } else if (sizeOf(type) == 4) {
    self.encoding = Encoding::Ucs4;
  } else if (sizeOf(type) == 1 && self.encoding != Encoding::Utf8) {
    self.encoding = Encoding::Ascii;
  }
}

void setEncoding(Sequence& self, Encoding encoding) {
  const size_t width = sizeOf(self.itemType);
  if (encoding == Encoding::Ucs2 && width != 2) regroupBytes(self, ItemType::UInt16);
  if (encoding == Encoding::Ucs4 && width != 4) regroupBytes(self, ItemType::UInt32);
  self.encoding = encoding;
}

Sequence& transcoded(State& state, const Sequence& source, Format format) {
  Characters characters =
      decodedCharacters(formatOf(source).isNumeric() ? viewOf(source.utf8()) : source);
  for (uint32_t& code : characters) {
    if (code > 0xFFFF && format == kUcs2Format) code = 0xFFFD;
  }
  return sequenceOf(state, characters, format);
}

Sequence& withFixedWidth(State& state, const Sequence& source) {
  if (!formatOf(source).isUtf8()) return copyOf(state, source);
  const Characters characters = decodedCharacters(source);
  return sequenceOf(state, characters, narrowestFormat(characters));
}

void writeRaw(State& state, const Sequence& self) {
  const bool isNumeric = formatOf(self).isNumeric();
  if (isNumeric) state.write("[");
  state.write(self.utf8());
  if (isNumeric) state.write("]");
}

void defineFormatSlots(Proto& sequence) {
  sequence.define("itemType", "The name of the items' type, one of validItemTypes.",
                  [](Sequence& self) { return nameOf(self.itemType); });
  sequence.define("itemSize", "The number of bytes in one item.",
                  [](Sequence& self) { return sizeOf(self.itemType); });
  sequence.define("encoding", "The name of the encoding, one of validEncodings.",
                  [](Sequence& self) { return kEncodingNames[static_cast<int>(self.encoding)]; });
  sequence.define("validItemTypes", "A List of the names of all item types.",
                  [](State& state, Value /*self*/) {
                    List* names = makeList(state);
                    for (uint8_t i = 0; ItemType{i} <= ItemType::Float64; ++i) {
                      names->append(state, makeText(state, nameOf(ItemType{i})));
                    }
                    return names;
                  });
  sequence.define("validEncodings", "A List of the names of all encodings.",
                  [](State& state, Value /*self*/) {
                    List* names = makeList(state);
                    for (auto name : kEncodingNames) names->append(state, makeText(state, name));
                    return names;
                  });
  sequence.define(
      "setItemType(name)", "Reads the same bytes as items of another type, and returns self.",
      [](Mutable self, std::string_view name) { setItemType(*self, itemTypeWithName(name)); });
  sequence.define(
      "setEncoding(name)", "Relabels the bytes without converting them, and returns self.",
      [](Mutable self, std::string_view name) { setEncoding(*self, encodingWithName(name)); });
  sequence.define("asUTF8", "A mutable copy in UTF-8, whose items are bytes. Ascii stays ascii.",
                  [](State& state, Sequence& self) -> Sequence& {
                    if (self.isByteText()) return copyOf(state, self);
                    return copyOf(state, viewOf(self.utf8(), kUtf8Format));
                  });
  sequence.define(
      "asUCS2", "A mutable copy with 16 bits a character. Those above U+FFFF become U+FFFD.",
      [](State& state, Sequence& self) { return &transcoded(state, self, kUcs2Format); });
  sequence.define(
      "asUCS4", "A mutable copy with 32 bits a character.",
      [](State& state, Sequence& self) { return &transcoded(state, self, kUcs4Format); });
  sequence.define("asFixedSizeType",
                  "A mutable copy in which utf8 is decoded to the narrowest width that holds it.",
                  [](State& state, Sequence& self) { return &withFixedWidth(state, self); });
  sequence.define(
      "convertToFixedSizeType", "Does what asFixedSizeType does in place, and returns self.",
      [](State& state, Mutable self) { assignItems(*self, withFixedWidth(state, *self)); });
}

}  // namespace

void defineIdentitySlots(Proto& sequence) {
  sequence
      .define("size", "The number of items.", kReadsSequences,
              [](Sequence& self) { return self.size; })
      .inlinedAs("SequenceSize");
  sequence.define("sizeInBytes", "The number of bytes that the items take.", kReadsSequences,
                  [](Sequence& self) { return self.sizeInBytes(); });
  sequence.define("isEmpty", "Whether there are no items.", kReadsSequences,
                  [](Sequence& self) { return self.size == 0; });
  sequence.define("isSymbol", "Whether it cannot be changed.", kReadsSequences,
                  [](Sequence& self) { return self.isImmutable; });
  sequence.define("isMutable", "Whether it can be changed.", kReadsSequences,
                  [](Sequence& self) { return !self.isImmutable; });
  sequence.define("asString", "The symbol with the same items.", kReadsText,
                  [](State& state, Sequence& self) { return immutableCopy(state, self); });
  sequence.alias("asSymbol", "asString");
  sequence.define("asMutable", "A copy that can be changed.", kReadsText,
                  [](State& state, Sequence& self) { return &copyOf(state, self); });
  sequence.alias("asBuffer", "asMutable");
  sequence.alias("itemCopy", "asMutable");
  sequence.define("hash", "A Number that is the same for equal sequences.",
                  [](Sequence& self) { return self.fingerprint(); });
  sequence.define("print", "Writes text as UTF-8, or numbers with commas, and returns self.",
                  [](State& state, Sequence& self) { state.write(self.utf8()); });
  sequence.define("cPrint", "Prints, with numbers in square brackets, and returns self.",
                  [](State& state, Sequence& self) { writeRaw(state, self); });
  sequence.define("linePrint", "Does what cPrint does, and ends the line.",
                  [](State& state, Sequence& self) {
                    writeRaw(state, self);
                    state.write("\n");
                  });
  defineFormatSlots(sequence);
}

}  // namespace io
