// Making Lists, and their items.
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/guards.h"
#include "jit/builder/items.h"
#include "jit/builder/memory.h"
#include "jit/helpers.h"
#include "jit/operations/operation.h"

namespace io::builder {
namespace {

Node* sizeOfReceiver(Assembler& a, const Callee& callee) {
  return sizeOf(a, callee.receiver, List::type, callee.anchor);
}

bool answerItem(Assembler& a, const Callee& callee, Node* index) {
  answer(a, listItem(a, callee.receiver, checkedIndex(a, index, sizeOfReceiver(a, callee)),
                     callee.anchor));
  return true;
}

void storeItem(Assembler& a, const Callee& callee, Node* index, Node* item) {
  Node* items = a.load(callee.receiver, IO_FIELD(ir::kListClass, List, items), callee.anchor);
  beforeEffect(a);
  a.add(ir::Op::StoreItem, Rep::None, 0, {items, index, item})->imm = ir::kValueItems;
}

const Operation kMakeList("MakeList", [](Assembler& a, const Callee& /*callee*/,
                                         const Nodes& arguments) {
  Node* list = invoke(a, ir::Op::Query, a.function(helpers::makeList),
                      {a.stateNode(), a.graph.word(arguments.size())}, &arguments, 1);
  list->type = ir::kPlainObject;
  noteShape(a, list, a.state.shapes.list, a.unset());
  answer(a, list);
  return true;
});

const Operation kSize("ListSize",
                      [](Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
                        answer(a, sizeOfReceiver(a, callee));
                        return true;
                      });

const Operation kIsEmpty("ListIsEmpty", [](Assembler& a, const Callee& callee,
                                           const Nodes& /*arguments*/) {
  answer(a, a.test(ir::Op::Equal, {sizeOfReceiver(a, callee), a.graph.number(0)}));
  return true;
});

const Operation kIsNotEmpty("ListIsNotEmpty", [](Assembler& a, const Callee& callee,
                                                 const Nodes& /*arguments*/) {
  answer(a, a.test(ir::Op::Less, {a.graph.number(0), sizeOfReceiver(a, callee)}));
  return true;
});

const Operation kSecond("ListSecond",
                        [](Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
                          return answerItem(a, callee, a.graph.number(1));
                        });

const Operation kAt(Intrinsic::ListAt,
                    [](Assembler& a, const Callee& callee, const Nodes& arguments) {
                      return arguments.size() == 1 && answerItem(a, callee, arguments[0]);
                    });

const Operation kFirst("ListFirst",
                       [](Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
                         return answerItem(a, callee, a.graph.number(0));
                       });

const Operation kLast("ListLast", [](Assembler& a, const Callee& callee,
                                     const Nodes& /*arguments*/) {
  return answerItem(
      a, callee,
      arithmetic(a, ir::Op::Subtract, {sizeOfReceiver(a, callee), a.graph.number(1)}, true));
});

const Operation kAtPut(Intrinsic::ListAtPut,
                       [](Assembler& a, const Callee& callee, const Nodes& arguments) {
                         if (arguments.size() != 2) return false;
                         Node* index = checkedIndex(a, arguments[0], sizeOfReceiver(a, callee));
                         storeItem(a, callee, index, a.real(arguments[1]));
                         answer(a, callee.receiver);
                         return true;
                       });

const Operation kSwap("ListSwap", [](Assembler& a, const Callee& callee, const Nodes& arguments) {
  if (arguments.size() != 2) return false;
  Node* size = sizeOfReceiver(a, callee);
  Node* const indexes[] = {checkedIndex(a, arguments[0], size),
                           checkedIndex(a, arguments[1], size)};
  Node* const items[] = {listItem(a, callee.receiver, indexes[0], callee.anchor),
                         listItem(a, callee.receiver, indexes[1], callee.anchor)};
  storeItem(a, callee, indexes[0], items[1]);
  storeItem(a, callee, indexes[1], items[0]);
  answer(a, callee.receiver);
  return true;
});

const Operation kAppend("ListAppend",
                        [](Assembler& a, const Callee& callee, const Nodes& arguments) {
                          if (arguments.size() != 1) return false;
                          append(a, callee.receiver, arguments[0]);
                          answer(a, callee.receiver);
                          return true;
                        });

}  // namespace
}  // namespace io::builder
