// NumPy's .npy format, for arrays of one dimension.
//
// A file is a magic string, two bytes of version, the length of the header, the header, and the
// items. The header is a Python dictionary such as
//
//   {'descr': '<f4', 'fortran_order': False, 'shape': (3,), }
#include <algorithm>
#include <charconv>

#include "runtime/library/vector/vector.h"

namespace io::vectors {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::string_view kMagic = "\x93NUMPY";
constexpr size_t kVersionSize = 2;
// In the order of ItemType.
constexpr std::string_view kTypeCodes[] = {"u1", "u2", "u4", "u8", "i1",
                                           "i2", "i4", "i8", "f4", "f8"};

[[noreturn]] void failDamagedHeader() { fail("the .npy header is damaged"); }

// Removes the first bytes of data and answers them.
std::string_view take(std::string_view& data, size_t count) {
  if (count > data.size()) fail("the .npy data ends inside its header");
  const std::string_view taken = data.substr(0, count);
  data.remove_prefix(count);
  return taken;
}

std::string_view takeHeader(std::string_view& data) {
  if (!data.starts_with(kMagic)) fail("not .npy data: it does not start with \\x93NUMPY");
  const auto version =
      static_cast<uint8_t>(take(data, kMagic.size() + kVersionSize)[kMagic.size()]);
  if (version < 1 || version > 3) fail({"unknown .npy version ", std::to_string(version)});
  size_t length = 0;
  size_t shift = 0;
  for (const char byte : take(data, version == 1 ? 2 : 4)) {
    length |= size_t{static_cast<uint8_t>(byte)} << shift;
    shift += 8;
  }
  return take(data, length);
}

std::string_view skipBlanks(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
}

// The header from the start of a key's value on.
std::string_view valueOf(std::string_view header, std::string_view key) {
  const size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) failDamagedHeader();
  return skipBlanks(header.substr(colon + 1));
}

// What lies between the first character and the next `closer`.
std::string_view enclosed(std::string_view value, char closer) {
  const size_t end = value.find(closer, 1);
  if (end == std::string_view::npos) failDamagedHeader();
  return value.substr(1, end - 1);
}

struct ItemFormat {
  ItemType type;
  bool isBigEndian;
};

ItemFormat parseItemFormat(std::string_view value) {
  if (value.starts_with('[')) fail("the .npy array holds records; only plain numbers can be read");
  if (!value.starts_with('\'') && !value.starts_with('"')) failDamagedHeader();
  const std::string_view description = enclosed(value, value[0]);
  const std::string_view code = description.substr(description.find_first_of("<>|=") == 0 ? 1 : 0);
  const auto* found =
      std::find(std::begin(kTypeCodes), std::end(kTypeCodes), code == "b1" ? "u1" : code);
  if (found == std::end(kTypeCodes)) {
    fail({"the .npy item type '", description,
          "' cannot be read; save the array as bool, an integer type, float32 or float64"});
  }
  return {static_cast<ItemType>(found - kTypeCodes), description.starts_with('>')};
}

size_t parseCount(std::string_view value) {
  if (!value.starts_with('(')) failDamagedHeader();
  const std::string_view shape = skipBlanks(enclosed(value, ')'));
  size_t count = 0;
  const auto [end, error] = std::from_chars(shape.data(), shape.data() + shape.size(), count);
  if (error != std::errc() && !shape.empty()) failDamagedHeader();
  // Python 2 wrote an L after a long integer.
  if (shape.empty() || shape.find_first_not_of("L, ", end - shape.data()) != std::string_view::npos)
    fail({"the .npy array has shape (", shape,
          "); only one dimension can be read, so flatten it first"});
  return count;
}

Sequence* decode(State& state, std::string_view data) {
  const std::string_view header = takeHeader(data);
  const ItemFormat format = parseItemFormat(valueOf(header, "descr"));
  const size_t count = parseCount(valueOf(header, "shape"));
  const size_t itemSize = sizeOf(format.type);
  if (count > data.size() / itemSize) {
    fail({"the .npy data ends after ", std::to_string(data.size() / itemSize), " of its ",
          std::to_string(count), " items"});
  }
  Sequence* result = makeVector(state, format.type, count);
  data.copy(result->data, count * itemSize);
  for (size_t i = 0; format.isBigEndian && i < count; ++i)
    std::reverse(result->data + i * itemSize, result->data + (i + 1) * itemSize);
  return result;
}

Sequence* encode(State& state, const Sequence& self) {
  constexpr size_t kPrefixSize = kMagic.size() + kVersionSize + 2;
  // The format wants the items to start on a multiple of 64, and any header of ours fits in this.
  constexpr size_t kItemsStart = 128;
  std::string head(kMagic);
  head += {1, 0, kItemsStart - kPrefixSize, 0};
  head += sizeOf(self.itemType) == 1 ? "{'descr': '|" : "{'descr': '<";
  head += kTypeCodes[static_cast<size_t>(self.itemType)];
  head += "', 'fortran_order': False, 'shape': (" + std::to_string(self.size) + ",), }";
  head.resize(kItemsStart, ' ');
  head.back() = '\n';

  Sequence* result =
      makeSequence(state, ItemType::UInt8, Encoding::Ascii, kItemsStart + self.sizeInBytes());
  head.copy(result->data, kItemsStart);
  self.bytes().copy(result->data + kItemsStart, self.sizeInBytes());
  return result;
}

}  // namespace

void defineNpy(Proto& sequence) {
  sequence.define("asNpy", "The bytes of a NumPy .npy file that holds these items.",
                  [](State& state, Sequence& self) { return encode(state, self); });
  sequence.define(
      "fromNpy",
      "The Vector in these bytes of a one-dimensional .npy file, with the file's item type.",
      [](State& state, Sequence& self) { return decode(state, self.bytes()); });
  sequence.defineMethod("readNpy(path)", "A new Vector from a one-dimensional NumPy .npy file.",
                        "File with(path) contents fromNpy");
  sequence.defineMethod("writeNpy(path)", "Saves the items as a NumPy .npy file. Returns self.",
                        "File with(path) setContents(self asNpy); self");
}

}  // namespace io::vectors
