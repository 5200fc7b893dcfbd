// The bytes of the few x86-64 instructions that the quick back end uses.
#pragma once

#include <cassert>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <vector>

namespace io::x86 {

enum Gpr : uint8_t { rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14, r15 };
enum Xmm : uint8_t { xmm0, xmm1, xmm2 };

// In the processor's numbering, where the lowest bit negates.
enum Condition : uint8_t {
  kOverflow = 0,
  kBelow = 2,
  kAboveOrEqual,
  kEqual,
  kNotEqual,
  kBelowOrEqual,
  kAbove,
  kSign,
  kNotSign,
  kParity,
  kNoParity,
  kLess,
  kGreaterOrEqual,
  kLessOrEqual,
  kGreater,
};
inline Condition negated(Condition condition) { return static_cast<Condition>(condition ^ 1); }

// These are the operations' numbers within their groups of opcodes.
enum Alu : uint8_t { kAdd = 0, kOr = 1, kAnd = 4, kSub = 5, kXor = 6, kCmp = 7 };
enum Shift : uint8_t { kShl = 4, kShr = 5, kSar = 7 };
enum Sse : uint8_t {
  kSqrt = 0x51,
  kAddDouble = 0x58,
  kMultiply = 0x59,
  kToFloat = 0x5A,
  kSubtract = 0x5C,
  kMin = 0x5D,
  kDivide = 0x5E,
  kMax = 0x5F
};

// A register, or memory at base + index * 2^scale + offset.
struct Operand {
  Operand(Gpr gpr) : base(gpr) {}
  Operand(Xmm xmm) : base(xmm) {}
  Operand(Gpr base, int32_t offset) : isMemory(true), base(base), offset(offset) {}
  Operand(Gpr base, Gpr index, uint8_t scale)
      : isMemory(true), base(base), index(index), scale(scale) {}

  bool isMemory = false;
  uint8_t base;
  uint8_t index = rsp;  // which stands for none
  uint8_t scale = 0;
  int32_t offset = 0;
};

struct Label {
  uint32_t id;
};

inline bool fits32(int64_t number) { return number == static_cast<int32_t>(number); }

// Operands are 64 bits wide unless a name says otherwise.
class Encoder {
public:
  Label newLabel() {
    places_.push_back(kUnbound);
    return {static_cast<uint32_t>(places_.size() - 1)};
  }
  void bind(Label label) { places_[label.id] = bytes_.size(); }
  void jump(Label label) {
    emit({0xE9});
    refer(label);
  }
  void jump(Condition condition, Label label) {
    emit({0x0F, static_cast<uint8_t>(0x80 | condition)});
    refer(label);
  }
  void call(Label label) {
    emit({0xE8});
    refer(label);
  }
  void jump(Operand target) { encode(0, false, {0xFF}, 4, target); }
  void call(Operand target) { encode(0, false, {0xFF}, 2, target); }
  void ret() { emit({0xC3}); }
  void push(Gpr gpr) { encode(0, false, {0xFF}, 6, gpr); }
  void pop(Gpr gpr) { encode(0, false, {0x8F}, 0, gpr); }
  void addressOf(Gpr to, Label label) {
    emit(
        {static_cast<uint8_t>(0x48 | to >> 3 << 2), 0x8D, static_cast<uint8_t>((to & 7) << 3 | 5)});
    refer(label);
  }

  // None of the moves changes the flags.
  void load(Gpr to, Operand from) {
    if (from.isMemory || from.base != to) encode(0, true, {0x8B}, to, from);
  }
  void store(Operand to, Gpr from) { encode(0, true, {0x89}, from, to); }
  void set(Gpr to, uint64_t bits) {
    const bool isWide = bits > UINT32_MAX;
    if (isWide || to >= r8) emit({static_cast<uint8_t>(0x40 | (isWide ? 8 : 0) | to >> 3)});
    emit({static_cast<uint8_t>(0xB8 | (to & 7))});
    emitNumber(bits, isWide ? 8 : 4);
  }
  void storeSmall(Operand to, int32_t number) {
    encode(0, true, {0xC7}, 0, to);
    emitNumber(number, 4);
  }
  void loadNarrow(Gpr to, Operand from, size_t bytes, bool isSigned) {
    if (bytes == 8) return load(to, from);
    if (bytes == 4)
      return encode(0, isSigned, {static_cast<uint8_t>(isSigned ? 0x63 : 0x8B)}, to, from);
    encode(0, true, {0x0F, static_cast<uint8_t>((isSigned ? 0xBE : 0xB6) + bytes - 1)}, to, from);
  }
  void storeNarrow(Operand to, Gpr from, size_t bytes) {
    assert(bytes > 1 || from <= rbx);  // the others' low bytes need a prefix
    encode(bytes == 2 ? 0x66 : 0, bytes == 8, {static_cast<uint8_t>(bytes == 1 ? 0x88 : 0x89)},
           from, to);
  }
  void lea(Gpr to, Operand address) { encode(0, true, {0x8D}, to, address); }
  void loadIf(Condition condition, Gpr to, Operand from) {
    encode(0, true, {0x0F, static_cast<uint8_t>(0x40 | condition)}, to, from);
  }

  void alu(Alu op, Gpr to, Operand from) {
    encode(0, true, {static_cast<uint8_t>(op << 3 | 3)}, to, from);
  }
  void aluSmall(Alu op, Operand to, int32_t number) {
    const bool isByte = number == static_cast<int8_t>(number);
    encode(0, true, {static_cast<uint8_t>(isByte ? 0x83 : 0x81)}, op, to);
    emitNumber(number, isByte ? 1 : 4);
  }
  void test(Gpr gpr) { encode(0, true, {0x85}, gpr, gpr); }
  void testByte(Operand memory, uint8_t mask) {
    encode(0, false, {0xF6}, 0, memory);
    emit({mask});
  }
  void shift(Shift op, Gpr gpr, uint8_t count) {
    encode(0, true, {0xC1}, op, gpr);
    emit({count});
  }
  void shiftByRcx(Shift op, Gpr gpr) { encode(0, true, {0xD3}, op, gpr); }
  void multiply(Gpr to, Operand by) { encode(0, true, {0x0F, 0xAF}, to, by); }
  void negate(Gpr gpr) { encode(0, true, {0xF7}, 3, gpr); }
  // Of rdx:rax, unsigned.
  void divide(Operand by) { encode(0, true, {0xF7}, 6, by); }

  void load(Xmm to, Operand from) {
    if (from.isMemory || from.base != to)
      encode(from.isMemory ? 0xF2 : 0, false,
             {0x0F, static_cast<uint8_t>(from.isMemory ? 0x10 : 0x28)}, to, from);
  }
  void store(Operand memory, Xmm from) { encode(0xF2, false, {0x0F, 0x11}, from, memory); }
  void loadFloat(Xmm to, Operand memory) {
    encode(0xF3, false, {0x0F, 0x10}, to, memory);
    encode(0xF3, false, {0x0F, 0x5A}, to, to);
  }
  void storeFloat(Operand memory, Xmm from) { encode(0xF3, false, {0x0F, 0x11}, from, memory); }
  void copyBits(Xmm to, Gpr from) { encode(0x66, true, {0x0F, 0x6E}, to, from); }
  void copyBits(Gpr to, Xmm from) { encode(0x66, true, {0x0F, 0x7E}, from, to); }
  void convert(Xmm to, Operand integer) {
    encode(0, false, {0x0F, 0x57}, to, to);  // or it would wait for the old value
    encode(0xF2, true, {0x0F, 0x2A}, to, integer);
  }
  void truncate(Gpr to, Operand number) { encode(0xF2, true, {0x0F, 0x2C}, to, number); }
  void sse(Sse op, Xmm to, Operand from) { encode(0xF2, false, {0x0F, op}, to, from); }
  void compare(Xmm left, Operand right) { encode(0x66, false, {0x0F, 0x2E}, left, right); }
  // Needs SSE4.1.
  void round(Xmm number, bool isUp) {
    encode(0x66, false, {0x0F, 0x3A, 0x0B}, number, number);
    emit({static_cast<uint8_t>(isUp ? 10 : 9)});
  }

  [[nodiscard]] size_t size() const { return bytes_.size(); }
  // With every label filled in.
  std::vector<uint8_t> finish() {
    for (const auto& [place, label] : references_) {
      assert(places_[label.id] != kUnbound);
      const auto distance = static_cast<int32_t>(places_[label.id] - (place + 4));
      std::memcpy(&bytes_[place], &distance, 4);
    }
    return std::move(bytes_);
  }

private:
  static constexpr size_t kUnbound = SIZE_MAX;

  void emit(std::initializer_list<uint8_t> bytes) {
    for (const uint8_t byte : bytes) bytes_.push_back(byte);
  }
  void emitNumber(uint64_t number, size_t bytes) {
    for (size_t index = 0; index < bytes; ++index) bytes_.push_back(number >> index * 8);
  }
  void refer(Label label) {
    references_.emplace_back(bytes_.size(), label);
    emitNumber(0, 4);
  }

  // reg is a register, or extends the opcode.
  void encode(uint8_t prefix, bool isWide, std::initializer_list<uint8_t> opcode, uint8_t reg,
              Operand other) {
    if (prefix != 0) bytes_.push_back(prefix);
    const uint8_t rex = (isWide ? 8 : 0) | reg >> 3 << 2 | other.index >> 3 << 1 | other.base >> 3;
    if (rex != 0) bytes_.push_back(0x40 | rex);
    emit(opcode);
    const uint8_t base = other.base & 7;
    if (!other.isMemory) return bytes_.push_back(0xC0 | (reg & 7) << 3 | base);

    const size_t offsetBytes = other.offset == 0 && base != rbp                    ? 0
                               : other.offset == static_cast<int8_t>(other.offset) ? 1
                                                                                   : 4;
    const bool hasIndexByte = other.index != rsp || base == rsp;
    bytes_.push_back((offsetBytes == 4 ? 2 : offsetBytes) << 6 | (reg & 7) << 3 |
                     (hasIndexByte ? uint8_t{rsp} : base));
    if (hasIndexByte) bytes_.push_back(other.scale << 6 | (other.index & 7) << 3 | base);
    emitNumber(other.offset, offsetBytes);
  }

  std::vector<uint8_t> bytes_;
  std::vector<size_t> places_;  // by label
  std::vector<std::pair<size_t, Label>> references_;
};

}  // namespace io::x86
