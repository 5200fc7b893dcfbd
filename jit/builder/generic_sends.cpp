#include "jit/builder/generic_sends.h"

#include "interp/send.h"
#include "interp/slow_paths.h"
#include "jit/builder/branches.h"
#include "jit/builder/dispatch.h"
#include "jit/builder/frames.h"
#include "jit/builder/guards.h"
#include "jit/builder/memory.h"
#include "jit/builder/pending_calls.h"
#include "jit/builder/stops.h"
#include "jit/helpers.h"

namespace io::builder {
namespace {

bool hasSeenData(const Site& site) {
  for (const CacheEntry& entry : site.cache) {
    if (entry.readsSlot && entry.profile.callees[0] == nullptr && !entry.profile.hasManyCallees)
      return true;
  }
  return false;
}

void startCallOf(Assembler& a, Node* entry, Node* receiver) {
  Node* callee = invoke(a, ir::Op::Query, a.function(helpers::calleeOf), {entry, receiver});
  startPendingCall(a, {.receiver = receiver, .value = callee, .entryNode = entry});
}

// Answers unset if the entry does more than that.
Node* overwriteSlot(Assembler& a, Node* entry, Node* owner, Node* value) {
  beforeEffect(a);
  Node* done = invoke(a, ir::Op::Helper, a.function(helpers::overwriteSlot), {entry, owner, value});
  done->type = ir::kAnything;
  done->writes = ir::setOf(ir::kFirstNameClass);
  return done;
}

}  // namespace

void performGenerically(Assembler& a) {
  Site& site = a.site();
  Node* receiver = site.op == Op::LoadVariable ? a.unset() : read(a, site.a);
  if (site.op == Op::Bind) {
    return answer(a, callOut(a, a.function(bindSlowly),
                             {a.stateNode(), a.address(&site), receiver, read(a, site.b)}));
  }
  answer(a, callOut(a, a.function(performSite),
                    {a.stateNode(), a.address(&site), receiver, contextIf(a, true)}));
}

void sendGenerically(Assembler& a, Node* receiver, uint32_t hops, const Nodes& arguments) {
  Site& site = a.site();
  if (receiver->op == ir::Op::Marker) return performGenerically(a);
  const auto ask = [&](auto* helper) {
    Node* answer =
        invoke(a, ir::Op::Query, a.function(helper), {a.stateNode(), a.address(&site), receiver});
    answer->type = ir::kAnything;
    return answer;
  };
  // A miss or a lazy callee is no reason to leave: the callee then evaluates the arguments.
  const auto sendWhole = [&] {
    answer(a, callOut(a, a.function(helpers::send),
                      {a.stateNode(), a.address(&site), receiver,
                       a.graph.word(uint64_t{hops} << 32 | arguments.size()), contextIf(a, false)},
                      &arguments, 3));
  };
  const auto unlessUnset = [&](Node* found, const std::function<void()>& use) {
    branch(a, a.same(found, a.unset()), sendWhole, use);
  };

  if (site.op == Op::Lookup || site.op == Op::LookupOperator) {
    Node* entry = ask(helpers::entryTakingArguments);
    unlessUnset(entry, [&] { startCallOf(a, entry, receiver); });
  } else if (site.op == Op::FindOwner) {
    Node* entry = ask(helpers::storingEntry);
    unlessUnset(entry, [&] { startPendingCall(a, {.receiver = receiver, .entryNode = entry}); });
  } else if (site.op == Op::Assign) {
    expectPlainArguments(a, arguments);
    unlessUnset(overwriteSlot(a, ask(helpers::storingEntry), receiver, arguments[0]),
                [&] { answer(a, arguments[0]); });
  } else if (site.op != Op::Bind && arguments.empty() && hasSeenData(site)) {
    Node* value = ask(helpers::readPlainSlot);
    unlessUnset(value, [&] { answer(a, value); });
  } else {
    sendWhole();
  }
}

void assignGenerically(Assembler& a, const Callee& callee, Node* value) {
  branch(
      a, a.same(overwriteSlot(a, callee.entryNode, callee.receiver, value), a.unset()),
      [&] {
        answer(a, callOut(a, a.function(helpers::finishAssignment),
                          {a.stateNode(), callee.entryNode, callee.receiver, value}));
      },
      [&] { answer(a, value); });
}

void visitLookupNamed(Assembler& a, Site& site) {
  Node* receiver = read(a, site.a);
  Nodes operands{a.stateNode(), a.address(&site), receiver, read(a, site.a + 1)};
  Node* entry = invoke(a, ir::Op::Query, a.function(helpers::entryForName), operands);
  entry->type = ir::kAnything;
  operands.push_back(contextIf(a, false));
  branch(
      a, a.same(entry, a.unset()), [&] { answer(a, callOut(a, a.function(sendNamed), operands)); },
      [&] { startCallOf(a, entry, receiver); });
}

void activateGenerically(Assembler& a, const Callee& callee, const Nodes& arguments,
                         bool isExpected) {
  const bool isLazy = isExpected && callee.entry != nullptr &&
                      arguments.size() < a.site().message->arguments.size();
  Nodes words{callee.receiver, callee.entry != nullptr ? a.address(callee.entry) : callee.entryNode,
              callee.value};
  words.insert(words.end(), arguments.begin(), arguments.end());
  answer(a, callOut(a, a.function(io::finishPendingCall),
                    {a.stateNode(), a.address(a.frame->at), a.graph.word(arguments.size()),
                     contextIf(a, isLazy)},
                    &words, 2));
}

}  // namespace io::builder
