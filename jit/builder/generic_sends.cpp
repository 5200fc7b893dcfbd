#include "jit/builder/generic_sends.h"

#include "interp/send.h"
#include "interp/slow_paths.h"
#include "jit/builder/branches.h"
#include "jit/builder/frames.h"
#include "jit/builder/memory.h"
#include "jit/builder/pending_calls.h"
#include "jit/helpers.h"

namespace io::builder {

void performGenerically(Assembler& a) {
  Site& site = a.site();
  Node* receiver = site.op == Op::LoadVariable ? a.unset() : read(a, site.a);
  if (site.op == Op::Bind) {
    return answer(a, invoke(a, ir::Op::Call, a.function(bindSlowly),
                            {a.stateNode(), a.address(&site), receiver, read(a, site.b)}));
  }
  answer(a, invoke(a, ir::Op::Call, a.function(performSite),
                   {a.stateNode(), a.address(&site), receiver, contextIf(a, true)}));
}

void sendGenerically(Assembler& a, Node* receiver, uint32_t hops, const Nodes& arguments) {
  Site& site = a.site();
  if (receiver->op == ir::Op::Marker || site.op == Op::FindOwner) return performGenerically(a);
  const auto sendWhole = [&] {
    const bool leavesArguments = arguments.size() < site.message->arguments.size() &&
                                 site.op != Op::Assign && site.op != Op::Bind;
    answer(a, invoke(a, ir::Op::Call, a.function(helpers::send),
                     {a.stateNode(), a.address(&site), receiver,
                      a.graph.word(uint64_t{hops} << 32 | arguments.size()),
                      contextIf(a, leavesArguments && site.op != Op::Lookup &&
                                       site.op != Op::LookupOperator)},
                     &arguments, 3));
  };
  if (site.op != Op::Lookup && site.op != Op::LookupOperator) return sendWhole();

  // A miss or a lazy callee is no reason to leave: the callee then evaluates the arguments.
  Node* entry = invoke(a, ir::Op::Query, a.function(helpers::entryTakingArguments),
                       {a.stateNode(), a.address(&site), receiver});
  entry->type = ir::kAnything;
  branch(a, a.same(entry, a.unset()), sendWhole, [&] {
    Node* callee = invoke(a, ir::Op::Query, a.function(helpers::calleeOf), {entry, receiver});
    startPendingCall(a, {.receiver = receiver, .value = callee, .entryNode = entry});
  });
}

void activateGenerically(Assembler& a, const Callee& callee, const Nodes& arguments) {
  const bool isLazy = arguments.size() < a.site().message->arguments.size();
  Nodes words{callee.receiver, callee.entry != nullptr ? a.address(callee.entry) : callee.entryNode,
              callee.value};
  words.insert(words.end(), arguments.begin(), arguments.end());
  answer(a, invoke(a, ir::Op::Call, a.function(io::finishPendingCall),
                   {a.stateNode(), a.address(a.frame->at), a.graph.word(arguments.size()),
                    contextIf(a, isLazy)},
                   &words, 2));
}

}  // namespace io::builder
