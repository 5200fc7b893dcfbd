#include "runtime/library/reflection/install.h"
#include "runtime/library/reflection/reflection.h"

namespace io {
namespace {

void defineLaunching(Proto& object) {
  object.define("isLaunchScript", "Whether this code is in the file named on the command line.",
                [](Invocation& call, Value /*self*/) {
                  State& state = call.state;
                  const Value system = slotValue(state, state.protos.core, "System");
                  const auto* script = slotValue(state, system, "launchScript").as<Sequence>();
                  const Symbol* label = call.message->label;
                  return script != nullptr && label != nullptr && script->utf8() == label->text;
                });
  object.defineMethod("launchFile(path, args)",
                      "Changes to the file's directory and runs it in the receiver as the launch "
                      "script, with the optional List args as its arguments.",
                      R"(file := Path absolute(path) asSymbol
                         Directory setCurrentWorkingDirectory(file pathComponent)
                         System launchPath := file pathComponent asSymbol
                         System launchScript := file
                         System args := List clone append(file) appendSeq(args ifNilEval(List clone))
                         self doFile(file))");
}

void installNotifier(State& state) {
  Proto notifier(state, "Notifier");
  notifier.describe("A mixin for objects that tell a list of listeners about events.");
  notifier.defineMethod("addListener(listener)",
                        "Adds to the receiver's own `listeners`, unless present. Returns self.",
                        R"(if(self hasLocalSlot("listeners") not, self listeners := List clone)
                           self listeners appendIfAbsent(getSlot("listener"))
                           self)");
  notifier.defineMethod("removeListener(listener)", "Stops notifying listener. Returns self.",
                        R"(self getLocalSlot("listeners") ?remove(getSlot("listener"))
                           self)");
  notifier.defineMethod("notifyListeners('message)",
                        "Sends message to each listener that has a slot for it. Its arguments are "
                        "evaluated in the caller. Returns self.",
                        R"(event := call argAt(0)
                           if(event isNil, Exception raise("notifyListeners requires a message"))
                           self getLocalSlot("listeners") ?clone foreach(listener,
                             if(getSlot("listener") hasSlot(event name),
                               getSlot("listener") doMessage(event, call sender)))
                           self)");
}

}  // namespace

void installReflection(State& state) {
  Proto object(state, "Object");
  defineAncestry(object);
  defineSlotAccess(object);
  defineSending(object);
  defineDescriptions(object);
  defineMemory(object);
  defineLaunching(object);
  installNotifier(state);
}

}  // namespace io
