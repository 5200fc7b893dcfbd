// The items of Lists and Sequences.
#include "jit/builder/builder.h"
#include "jit/builder/helpers.h"

namespace io {

using ir::Node;
using ir::Rep;

// An index that is not a plain one in range leaves, after which the primitive is called instead.
Node* Builder::checkedIndex(Node* index, Node* size) {
  Node* operand = number(index);
  Node* whole = pure(ir::Op::ToInteger, Rep::Integer, ir::kNumber, {operand}, ir::kSmall);
  if (whole != operand) blame(whole, Reason::Bounds);
  guard(test(ir::Op::Below, {whole, size}), Reason::Bounds);
  return whole;
}

Node* Builder::sizeOf(Node* items, const Type& type, Node* anchor) {
  Node* size = load(items,
                    &type == &List::type ? IO_FIELD(ir::kListClass, List, size)
                                         : IO_FIELD(ir::kSequenceClass, Sequence, size),
                    anchor, ir::kNumber);
  size->rep = Rep::Integer;
  return size;
}

Node* Builder::listItem(Node* list, Node* index, Node* anchor) {
  Node* item = add(ir::Op::LoadItem, Rep::Word, ir::kAnyValue,
                   {load(list, IO_FIELD(ir::kListClass, List, items), anchor), index});
  item->imm = ir::kValueItems;
  return item;
}

// Answers the sequence's data.
Node* Builder::requireItemType(Node* sequence, ItemType type, Node* anchor) {
  Node* actual = load(sequence, IO_FIELD(ir::kSequenceClass, Sequence, itemType), anchor);
  guard(same(actual, graph_.word(static_cast<uint64_t>(type))), Reason::Bounds);
  return load(sequence, IO_FIELD(ir::kSequenceClass, Sequence, data), anchor);
}

Node* Builder::sequenceItem(Node* sequence, ItemType type, Node* index, Node* anchor) {
  Node* item = add(ir::Op::LoadItem, simd::isFloat(type) ? Rep::Double : Rep::Integer, ir::kNumber,
                   {requireItemType(sequence, type, anchor), index});
  item->imm = static_cast<int64_t>(type);
  // A NaN from memory may have any bits, and a Value's may not.
  if (simd::isFloat(type)) guard(test(ir::Op::Equal, {item, item}), Reason::Bounds);
  return item;
}

void Builder::append(Node* list, Node* item) {
  item = real(item);
  beforeEffect();
  blame(add(ir::Op::Append, Rep::None, 0, {list, item}), Reason::Bounds);
}

bool Builder::inlineListPrimitive(const Callee& callee, const Nodes& arguments) {
  const Intrinsic intrinsic = callee.target->intrinsic;
  if (intrinsic == Intrinsic::MakeList) {
    Node* list = invoke(ir::Op::Query, function(helpers::makeList),
                        {stateNode(), graph_.word(arguments.size())}, &arguments, 1);
    list->type = ir::kPlainObject;
    noteShape(list, state_.shapes.list, unset());
    answer(list);
    return true;
  }
  if (intrinsic < Intrinsic::ListAt || intrinsic > Intrinsic::ListIsEmpty) return false;
  const size_t wanted = intrinsic == Intrinsic::ListAtPut                                      ? 2
                        : intrinsic == Intrinsic::ListAt || intrinsic == Intrinsic::ListAppend ? 1
                                                                                               : 0;
  if (arguments.size() != wanted) return false;
  Node* const list = callee.receiver;
  Node* const size = sizeOf(list, List::type, callee.anchor);
  Node* result = list;
  switch (intrinsic) {
    case Intrinsic::ListSize: result = size; break;
    case Intrinsic::ListIsEmpty: result = test(ir::Op::Equal, {size, graph_.number(0)}); break;
    case Intrinsic::ListAppend: append(list, arguments[0]); break;
    case Intrinsic::ListAtPut: {
      Node* index = checkedIndex(arguments[0], size);
      Node* item = real(arguments[1]);
      Node* items = load(list, IO_FIELD(ir::kListClass, List, items), callee.anchor);
      beforeEffect();
      add(ir::Op::StoreItem, Rep::None, 0, {items, index, item})->imm = ir::kValueItems;
      break;
    }
    default: {
      Node* index = intrinsic == Intrinsic::ListAt ? arguments[0]
                    : intrinsic == Intrinsic::ListFirst
                        ? graph_.number(0)
                        : arithmetic(ir::Op::Subtract, {size, graph_.number(1)}, true);
      result = listItem(list, checkedIndex(index, size), callee.anchor);
    }
  }
  answer(result);
  return true;
}

bool Builder::inlineSequencePrimitive(const Callee& callee, const Nodes& arguments) {
  const Intrinsic intrinsic = callee.target->intrinsic;
  Node* const sequence = callee.receiver;
  if (intrinsic == Intrinsic::SequenceSize) {
    answer(sizeOf(sequence, Sequence::type, callee.anchor));
    return true;
  }
  const bool stores = intrinsic == Intrinsic::SequenceAtPut;
  const uint8_t seen = callee.profile != nullptr ? callee.profile->itemType : 0;
  const auto type = static_cast<ItemType>(seen - 1);
  if ((!stores && intrinsic != Intrinsic::SequenceAt) || arguments.size() != (stores ? 2 : 1) ||
      seen == 0 || seen == kSeveralItemTypes || type == ItemType::Int64 ||
      type == ItemType::UInt64) {
    return false;
  }
  Node* index = checkedIndex(arguments[0], sizeOf(sequence, Sequence::type, callee.anchor));
  if (!stores) {
    answer(sequenceItem(sequence, type, index, callee.anchor));
    return true;
  }
  Node* data = requireItemType(sequence, type, callee.anchor);
  guard(same(load(sequence, IO_FIELD(ir::kSequenceClass, Sequence, isImmutable), callee.anchor),
             unset()),
        Reason::Bounds);
  Node* item = number(arguments[1]);
  if (!simd::isFloat(type)) {
    Node* whole = pure(ir::Op::ToInteger, Rep::Integer, ir::kNumber, {item});
    if (whole != item) blame(whole, Reason::Bounds);
    item = whole;
  }
  beforeEffect();
  add(ir::Op::StoreItem, Rep::None, 0, {data, index, item})->imm = static_cast<int64_t>(type);
  answer(sequence);
  return true;
}

}  // namespace io
