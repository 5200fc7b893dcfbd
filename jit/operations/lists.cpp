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

const Operation kAtPut(Intrinsic::ListAtPut, [](Assembler& a, const Callee& callee,
                                                const Nodes& arguments) {
  if (arguments.size() != 2) return false;
  Node* index = checkedIndex(a, arguments[0], sizeOfReceiver(a, callee));
  Node* item = a.real(arguments[1]);
  Node* items = a.load(callee.receiver, IO_FIELD(ir::kListClass, List, items), callee.anchor);
  beforeEffect(a);
  a.add(ir::Op::StoreItem, Rep::None, 0, {items, index, item})->imm = ir::kValueItems;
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
