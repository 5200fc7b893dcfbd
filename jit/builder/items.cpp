#include "jit/builder/items.h"

#include "jit/builder/branches.h"
#include "jit/builder/checks.h"
#include "jit/builder/guards.h"
#include "jit/builder/memory.h"
#include "jit/helpers.h"
#include "runtime/core/utf8.h"

namespace io::builder {

constexpr size_t kMostBytesInline = 6;

Node* checkedIndex(Assembler& a, Node* index, Node* size) {
  Node* operand = number(a, index);
  Node* whole = a.pure(ir::Op::ToInteger, Rep::Integer, ir::kNumber, {operand}, ir::kSmall);
  if (whole != operand) blame(a, whole, Reason::Bounds);
  guard(a, a.test(ir::Op::Below, {whole, size}), Reason::Bounds);
  return whole;
}

Node* sizeOf(Assembler& a, Node* items, const Type& type, Node* anchor) {
  Node* size = a.load(items,
                      &type == &List::type ? IO_FIELD(ir::kListClass, List, size)
                                           : IO_FIELD(ir::kSequenceClass, Sequence, size),
                      anchor, ir::kNumber);
  size->rep = Rep::Integer;
  return size;
}

Node* listItem(Assembler& a, Node* list, Node* index, Node* anchor) {
  Node* item = a.add(ir::Op::LoadItem, Rep::Word, ir::kAnyValue,
                     {a.load(list, IO_FIELD(ir::kListClass, List, items), anchor), index});
  item->imm = ir::kValueItems;
  return item;
}

Node* requireItemType(Assembler& a, Node* sequence, ItemType type, Node* anchor) {
  Node* actual = a.load(sequence, IO_FIELD(ir::kSequenceClass, Sequence, itemType), anchor);
  guard(a, a.same(actual, a.graph.word(static_cast<uint64_t>(type))), Reason::Items);
  return a.load(sequence, IO_FIELD(ir::kSequenceClass, Sequence, data), anchor);
}

Node* sequenceItem(Assembler& a, Node* sequence, ItemType type, Node* index, Node* anchor) {
  Node* item = a.add(ir::Op::LoadItem, simd::isFloat(type) ? Rep::Double : Rep::Integer,
                     ir::kNumber, {requireItemType(a, sequence, type, anchor), index});
  item->imm = static_cast<int64_t>(type);
  // A NaN from memory may have any bits, and a Value's may not.
  if (simd::isFloat(type)) guard(a, a.test(ir::Op::Equal, {item, item}), Reason::Items);
  return item;
}

void requireMutable(Assembler& a, Node* sequence, Node* anchor) {
  guard(a,
        a.same(a.load(sequence, IO_FIELD(ir::kSequenceClass, Sequence, isImmutable), anchor),
               a.unset()),
        Reason::Items);
}

void compareWithSymbol(Assembler& a, Node* sequence, Node* anchor, Sequence& symbol,
                       const std::function<void(Node*)>& use) {
  const auto compareAll = [&] {
    use(a.same(invoke(a, ir::Op::Query, a.function(helpers::areEqualSequences),
                      {a.stateNode(), sequence, a.constant(&symbol)}),
               a.graph.boolean(true)));
  };
  if (symbol.itemType != ItemType::UInt8 || symbol.size == 0 || !isAscii(symbol.bytes()))
    return compareAll();
  // ASCII takes one item a character in every encoding, so the size and a few bytes settle most
  // cases.
  const auto differs = [&] { use(a.graph.boolean(false)); };
  branch(
      a,
      a.test(ir::Op::Equal,
             {sizeOf(a, sequence, Sequence::type, anchor), a.graph.number(symbol.size)}),
      [&] {
        Node* type = a.load(sequence, IO_FIELD(ir::kSequenceClass, Sequence, itemType), anchor);
        branch(
            a, a.same(type, a.graph.word(static_cast<uint64_t>(ItemType::UInt8))),
            [&] {
              Node* data = a.load(sequence, IO_FIELD(ir::kSequenceClass, Sequence, data), anchor);
              Node* same = a.graph.boolean(true);
              for (size_t index = 0; index < std::min(symbol.size, kMostBytesInline); ++index) {
                Node* byte = a.add(ir::Op::LoadItem, Rep::Integer, ir::kNumber,
                                   {data, a.graph.number(index)});
                byte->imm = static_cast<int64_t>(ItemType::UInt8);
                same = a.test(
                    ir::Op::And,
                    {same, a.test(ir::Op::Equal, {byte, a.graph.number(symbol.data[index])})});
              }
              symbol.size <= kMostBytesInline ? use(same) : branch(a, same, compareAll, differs);
            },
            compareAll);
      },
      differs);
}

void append(Assembler& a, Node* list, Node* item) {
  item = a.real(item);
  beforeEffect(a);
  blame(a, a.add(ir::Op::Append, Rep::None, 0, {list, item}), Reason::Declined);
}

}  // namespace io::builder
