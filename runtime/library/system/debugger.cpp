// Debugger: hears of each send that a chosen coroutine makes.
#include <algorithm>

#include "runtime/eval/proto.h"
#include "runtime/library/system/groups.h"
#include "runtime/library/system/send_hooks.h"

namespace io {
namespace {

struct Debugged {
  WeakCell* coroutine;
  bool isInHook = false;  // the hook's own sends are not reported
};

struct Debugging {
  GcVector<Debugged*> coroutines;
};

Value reportSend(State& state, Message* message, Value target, Value context) {
  if (message == nullptr) return state.nil;
  const auto& all = state.extension<Debugging>().coroutines;
  const auto place = std::ranges::find_if(
      all, [&](const Debugged* entry) { return entry->coroutine->get() == state.coroutine; });
  if (place == all.end() || (*place)->isInHook) return state.nil;

  Debugged& entry = **place;
  Value result;
  entry.isInHook = true;
  try {
    const Value debugger = slotValue(state, state.lobby, "Debugger");
    setSlot(state, debugger, "message", message);
    setSlot(state, debugger, "messageSelf", target);
    setSlot(state, debugger, "messageLocals", context);
    setSlot(state, debugger, "messageCoroutine", state.coroutine);
    result = send(state, debugger, "vmWillSendMessage", {message});
  } catch (...) {
    result = raiseThrown(state, message);
  }
  entry.isInHook = false;
  return result;
}

void setDebugging(State& state, Object* coroutine, bool isOn) {
  auto& all = state.extension<Debugging>().coroutines;
  const auto isChosen = [&](const Debugged* entry) { return entry->coroutine->get() == coroutine; };
  std::erase_if(all, [&](const Debugged* entry) {
    return entry->coroutine->get() == nullptr || (!isOn && isChosen(entry));
  });
  if (isOn && std::ranges::none_of(all, isChosen)) {
    all.push_back(gcNew<Debugged>(WeakCell::to(coroutine)));
  }
  if (all.empty()) {
    removeSendHook(state, reportSend);
  } else {
    addSendHook(state, reportSend);
  }
}

}  // namespace

void installDebugger(State& state) {
  Proto debugger(state, "Debugger");
  debugger.describe("Hears of each send of the coroutines that have setMessageDebugging(true).");
  debugger.defineMethod("vmWillSendMessage",
                        "Runs before each such send, and by default prints its name. The slots "
                        "message, messageSelf, messageLocals and messageCoroutine describe it.",
                        R"io(writeln("Debugger vmWillSendMessage(", self message name, ")"))io");

  Proto(state, "Coroutine")
      .define("setMessageDebugging(flag)",
              "Sets whether the Debugger hears of this coroutine's sends (sent to Coroutine "
              "itself, the running one's), and returns self. Meanwhile all code runs slowly.",
              [](Invocation& call, Value self, Resolved flag) {
                State& state = call.state;
                const Value proto = slotValue(state, state.protos.core, "Coroutine");
                const Type* type = state.shapeOf(proto)->type;
                if (state.shapeOf(self)->type != type) detail::failReceiver(call, *type);
                setDebugging(state, self == proto ? state.coroutine : self.object(),
                             isYes(state, flag));
              });
}

}  // namespace io
