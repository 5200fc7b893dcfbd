#include "simd/operations.h"

#include <algorithm>

namespace simd {
namespace {

constexpr size_t blockItems = 256;
static_assert(blockItems % Totals::width == 0);

// Room for one block of items of any type.
class Block {
public:
  void* items() { return items_; }

  // The items of `span` as `type`: themselves if they have it, else a converted copy.
  const void* view(Span span, ItemType type) {
    if (span.type == type) return span.items;
    kernels().convert[type][span.type](items_, span.items, span.count);
    return items_;
  }

private:
  alignas(64) char items_[blockItems * sizeof(double)];
};

template <class Visit>
void forEachBlock(size_t count, Visit visit) {
  for (size_t start = 0; start < count; start += blockItems)
    visit(start, std::min(blockItems, count - start));
}

void* itemAt(void* items, ItemType type, size_t index) {
  return static_cast<char*>(items) + index * sizeOf(type);
}

// Runs `kernel(result, items, start, length)` on each block of `a`, seen as `working` items.
template <class Kernel>
void computeAs(ItemType working, void* out, Span a, Kernel kernel) {
  Block block;
  forEachBlock(a.count, [&](size_t start, size_t length) {
    const void* items = block.view(a.slice(start, length), working);
    void* result = itemAt(out, a.type, start);
    if (working == a.type) return kernel(result, items, start, length);
    kernel(block.items(), items, start, length);
    kernels().convert[a.type][working](result, block.items(), length);
  });
}

bool wraps(BinaryOp op) { return op <= BinaryOp::Multiply; }

ItemType workingType(BinaryOp op, ItemType a, ItemType b) {
  if (a == b && kernels().binary[op][a]) return a;
  if (op == BinaryOp::Power || a == ItemType::Float64 || b == ItemType::Float64)
    return ItemType::Float64;
  // Arithmetic is in float, as C's would be, but an order is decided on the true values.
  if (isFloat(a) || isFloat(b))
    return op <= BinaryOp::Divide ? ItemType::Float32 : ItemType::Float64;
  if (wraps(op)) return a;
  if (sizeOf(a) < 8 && sizeOf(b) < 8) return ItemType::Float64;
  if (isUnsigned(a) && isUnsigned(b)) return ItemType::UInt64;
  if (a != ItemType::UInt64 && b != ItemType::UInt64) return ItemType::Int64;
  // No integer type holds both a uint64 and a negative number. C divides them unsigned.
  return op == BinaryOp::Divide ? ItemType::UInt64 : ItemType::Float64;
}

// Whether integer lanes give what computing in double and casting back gives.
bool isExactInIntegers(BinaryOp op, ItemType type, double number) {
  if (sizeOf(type) == 8 || !kernels().binary[op][type] || number != std::trunc(number))
    return false;
  if (wraps(op)) return std::fabs(number) <= 0x1p20;
  const auto values = static_cast<double>(uint64_t{1} << (8 * sizeOf(type)));
  const double lowest = isUnsigned(type) ? 0 : -values / 2;
  return number >= lowest && number < lowest + values;
}

// One block of a mask as `type` items that are 1 where it picks and otherwise 0.
class Flags {
public:
  const void* of(Span mask, ItemType type) {
    kernels().binary[BinaryOp::LogicalOr][mask.type](own_.items(), mask.items, mask.items,
                                                     mask.count);
    return converted_.view({own_.items(), mask.count, mask.type}, type);
  }

private:
  Block own_;
  Block converted_;
};

template <class Replacements>
void blendBlocks(void* out, ItemType type, Span mask, Replacements replacementsAt) {
  Flags flags;
  forEachBlock(mask.count, [&](size_t start, size_t length) {
    kernels().blend[bitsOf(type)](itemAt(out, type, start), replacementsAt(start, length),
                                  flags.of(mask.slice(start, length), bitsOf(type)), length);
  });
}

}  // namespace

bool combine(BinaryOp op, void* out, Span a, Span b) {
  a.count = b.count = std::min(a.count, b.count);
  if (op == BinaryOp::Divide && !isFloat(a.type) && countPicked(b) != b.count) return false;
  const ItemType working = workingType(op, a.type, b.type);
  const BinaryKernel kernel = kernels().binary[op][working];
  if (working == a.type && working == b.type) {
    kernel(out, a.items, b.items, a.count);
    return true;
  }
  Block right;
  computeAs(working, out, a, [&](void* result, const void* left, size_t start, size_t length) {
    kernel(result, left, right.view(b.slice(start, length), working), length);
  });
  return true;
}

bool combine(BinaryOp op, void* out, Span a, double b) {
  if (isFloat(a.type)) {
    kernels().withNumber[op][a.type](out, a.items, b, a.count);
    return true;
  }
  if (op == BinaryOp::Divide && b == 0 && a.count > 0) return false;
  if (isExactInIntegers(op, a.type, b)) {
    Block right;
    fill(right.items(), std::min(a.count, blockItems), a.type, b);
    computeAs(a.type, out, a, [&](void* result, const void* left, size_t, size_t length) {
      kernels().binary[op][a.type](result, left, right.items(), length);
    });
    return true;
  }
  computeAs(ItemType::Float64, out, a, [&](void* result, const void* left, size_t, size_t length) {
    kernels().withNumber[op][ItemType::Float64](result, left, b, length);
  });
  return true;
}

void apply(UnaryOp op, void* out, Span a) {
  if (const UnaryKernel kernel = kernels().unary[op][a.type]) return kernel(out, a.items, a.count);
  if (op == UnaryOp::Abs || op == UnaryOp::Floor || op == UnaryOp::Ceil || op == UnaryOp::Round) {
    // These leave an integer as it is, which a trip through double would not.
    if (out != a.items) kernels().convert[a.type][a.type](out, a.items, a.count);
    return;
  }
  computeAs(ItemType::Float64, out, a, [&](void* result, const void* items, size_t, size_t length) {
    kernels().unary[op][ItemType::Float64](result, items, length);
  });
}

void clamp(void* out, Span a, double low, double high) {
  if (isFloat(a.type)) {
    // Rounding the bounds first changes no result and lets floats stay in their own lanes.
    if (a.type == ItemType::Float32) {
      low = static_cast<float>(low);
      high = static_cast<float>(high);
    }
    computeAs(a.type, out, a, [&](void* result, const void* items, size_t, size_t length) {
      kernels().withNumber[BinaryOp::Max][a.type](result, items, low, length);
      kernels().withNumber[BinaryOp::Min][a.type](result, result, high, length);
    });
    return;
  }
  // An item inside the bounds is kept as it is: a 64-bit one might not survive a trip through
  // double.
  Block mask;
  forEachBlock(a.count, [&](size_t start, size_t length) {
    const Span part = a.slice(start, length);
    void* result = itemAt(out, a.type, start);
    if (result != part.items) kernels().convert[a.type][a.type](result, part.items, length);
    for (const auto& [beyond, bound] :
         {std::pair{BinaryOp::Less, low}, {BinaryOp::Greater, high}}) {
      (void)combine(beyond, mask.items(), {result, length, a.type}, bound);
      replacePicked(result, a.type, {mask.items(), length, a.type}, bound);
    }
  });
}

void cumulativeSum(void* out, Span a) {
  withItemType(a.type, [&]<class T>(T) {
    std::conditional_t<std::is_integral_v<T>, uint64_t, double> total = 0;
    for (size_t i = 0; i < a.count; ++i) {
      total += static_cast<const T*>(a.items)[i];
      static_cast<T*>(out)[i] = static_cast<T>(total);
    }
  });
}

double reduce(Reduction reduction, Span a) { return reduce(reduction, a, a); }

double reduce(Reduction reduction, Span a, Span b) {
  const size_t count = std::min(a.count, b.count);
  const auto& kernel = kernels().reduce[reduction];
  Totals totals(reduction);
  if (a.type == b.type && kernel[a.type]) {
    kernel[a.type](totals.lanes(), a.items, b.items, count);
    return totals.finish();
  }
  Block left;
  Block right;
  forEachBlock(count, [&](size_t start, size_t length) {
    const void* first = left.view(a.slice(start, length), ItemType::Float64);
    const bool same = a.items == b.items && a.type == b.type;
    const void* second = same ? first : right.view(b.slice(start, length), ItemType::Float64);
    kernel[ItemType::Float64](totals.lanes(), first, second, length);
  });
  return totals.finish();
}

bool holdsForEveryPair(BinaryOp comparison, Span a, Span b) {
  Block mask;
  bool holds = true;
  forEachBlock(std::min(a.count, b.count), [&](size_t start, size_t length) {
    holds = holds &&
            combine(comparison, mask.items(), a.slice(start, length), b.slice(start, length)) &&
            reduce(Reduction::Min, {mask.items(), length, a.type}) == 1;
  });
  return holds;
}

void fill(void* out, size_t count, ItemType type, double value) {
  withItemType(type, [&]<class T>(T) {
    const T item = castItem<T>(value);
    kernels().fill[bitsOf(type)](out, &item, count);
  });
}

void fillWithIndexes(void* out, size_t count, ItemType type) {
  alignas(64) double offsets[blockItems];
  for (size_t i = 0; i < std::min(count, blockItems); ++i) offsets[i] = static_cast<int>(i);
  Block indexes;
  forEachBlock(count, [&](size_t start, size_t length) {
    kernels().withNumber[BinaryOp::Add][ItemType::Float64](indexes.items(), offsets,
                                                           static_cast<double>(start), length);
    kernels().convert[type][ItemType::Float64](itemAt(out, type, start), indexes.items(), length);
  });
}

size_t countPicked(Span mask) {
  const ItemType summed = mask.type == ItemType::Float64 ? mask.type : ItemType::Float32;
  Flags flags;
  Totals totals(Reduction::Sum);
  forEachBlock(mask.count, [&](size_t start, size_t length) {
    const void* ones = flags.of(mask.slice(start, length), summed);
    kernels().reduce[Reduction::Sum][summed](totals.lanes(), ones, ones, length);
  });
  return static_cast<size_t>(totals.finish());
}

void copyPicked(void* out, Span a, Span mask) {
  const ItemType bits = bitsOf(a.type);
  Flags flags;
  Block picked;
  forEachBlock(std::min(a.count, mask.count), [&](size_t start, size_t length) {
    const size_t kept = kernels().compress[bits](picked.items(), a.slice(start, length).items,
                                                 flags.of(mask.slice(start, length), bits), length);
    kernels().convert[bits][bits](out, picked.items(), kept);
    out = itemAt(out, bits, kept);
  });
}

void replacePicked(void* out, ItemType type, Span mask, Span replacements) {
  mask.count = std::min(mask.count, replacements.count);
  Block block;
  blendBlocks(out, type, mask, [&](size_t start, size_t length) {
    return block.view(replacements.slice(start, length), type);
  });
}

void replacePicked(void* out, ItemType type, Span mask, double replacement) {
  Block block;
  fill(block.items(), std::min(mask.count, blockItems), type, replacement);
  blendBlocks(out, type, mask, [&](size_t, size_t) { return block.items(); });
}

}  // namespace simd
