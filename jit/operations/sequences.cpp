// The items of Sequences.
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/guards.h"
#include "jit/builder/items.h"
#include "jit/operations/operation.h"

namespace io::builder {
namespace {

// The one type that the receiver's items have had, if they all fit a double.
std::optional<ItemType> seenItemType(const Callee& callee) {
  const std::optional<ItemType> type =
      onlyItemType(callee.observed != nullptr ? callee.observed->itemType : 0);
  return type == ItemType::Int64 || type == ItemType::UInt64 ? std::nullopt : type;
}

Node* indexIn(Assembler& a, const Callee& callee, Node* index) {
  return checkedIndex(a, index, sizeOf(a, callee.receiver, Sequence::type, callee.anchor));
}

const Operation kSize("SequenceSize",
                      [](Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
                        answer(a, sizeOf(a, callee.receiver, Sequence::type, callee.anchor));
                        return true;
                      });

const Operation kAt("SequenceAt", [](Assembler& a, const Callee& callee, const Nodes& arguments) {
  const std::optional<ItemType> type = seenItemType(callee);
  if (!type || arguments.size() != 1) return false;
  answer(a,
         sequenceItem(a, callee.receiver, *type, indexIn(a, callee, arguments[0]), callee.anchor));
  return true;
});

const Operation kAtPut("SequenceAtPut", [](Assembler& a, const Callee& callee,
                                           const Nodes& arguments) {
  const std::optional<ItemType> type = seenItemType(callee);
  if (!type || arguments.size() != 2) return false;
  Node* index = indexIn(a, callee, arguments[0]);
  Node* data = requireItemType(a, callee.receiver, *type, callee.anchor);
  requireMutable(a, callee.receiver, callee.anchor);
  Node* item = number(a, arguments[1]);
  if (!simd::isFloat(*type)) {
    Node* whole = a.pure(ir::Op::ToInteger, Rep::Integer, ir::kNumber, {item});
    if (whole != item) blame(a, whole, Reason::Items);
    item = whole;
  }
  beforeEffect(a);
  a.add(ir::Op::StoreItem, Rep::None, 0, {data, index, item})->imm = static_cast<int64_t>(*type);
  answer(a, callee.receiver);
  return true;
});

}  // namespace
}  // namespace io::builder
