// Sandbox: code that runs in a State of its own. No Io object passes between the two states, and
// the host's code never runs while the guest's is on the stack.
#include <algorithm>
#include <cmath>
#include <cstring>

#include "runtime/concurrency/interrupts.h"
#include "runtime/core/stack.h"
#include "runtime/eval/compiler.h"
#include "runtime/eval/proto.h"
#include "runtime/library/coroutines/exceptions.h"
#include "runtime/library/library.h"
#include "runtime/library/sandbox.h"
#include "runtime/library/system/native.h"
#include "runtime/library/system/send_hooks.h"

namespace io {
namespace {

struct Sandbox : Object {
  static const Type type;

  State* guest = nullptr;  // made on first use
  double messageCount = 0;
  double timeLimit = 0;
};
const Type Sandbox::type{"Sandbox", [](State& state, const Object& source) -> Object* {
                           auto* copy = static_cast<Sandbox*>(copyMembers<Sandbox>(state, source));
                           copy->guest = nullptr;
                           return copy;
                         }};

// One doSandboxString.
struct Run {
  State& host;
  State& guest;
  std::string_view code;
  Run* outer;  // if the host is itself in a Sandbox, whose limits then hold here too
  double messagesLeft;
  double deadline;
  bool printsDirectly;  // printCallback is the default one, so no Io code has to run
  GcVector<Text> output = {};
  const char* spentLimit = nullptr;
};

// What a state has to do with Sandboxes.
struct Sandboxes {
  struct Guest {
    WeakCell* owner;
    State* state;
  };
  GcVector<Guest> guests;
  Value defaultPrintCallback;
  Run* run = nullptr;                        // the one that this state is the guest of
  InterruptSource* hostInterrupt = nullptr;  // in a guest: ends the run
};

State& makeGuest(State& host, Sandbox& owner) {
  auto& guests = host.extension<Sandboxes>().guests;
  if (guests.capacity() == 0) {
    guests.reserve(1);
    host.onDestroy.push_back([](State& ending) {
      for (const auto& guest : ending.extension<Sandboxes>().guests) State::destroy(guest.state);
    });
  }
  // A finalizer may not touch a State, so the guests of collected Sandboxes end here.
  std::erase_if(guests, [](const Sandboxes::Guest& guest) {
    if (guest.owner->get() != nullptr) return false;
    State::destroy(guest.state);
    return true;
  });
  State* guest = createState();
  guests.push_back({WeakCell::to(&owner), guest});
  if (host.tier.install != nullptr) host.tier.install(*guest);
  guest->extension<Sandboxes>().hostInterrupt =
      &InterruptSource::add(*guest, InterruptSource::Urgency::Urgent,
                            [](State& state) { return state.stopWith(Stop::Unwind, Value(1)); });
  guest->outputSink = [](State& state, std::string_view bytes) {
    Run& run = *state.extension<Sandboxes>().run;
    if (run.printsDirectly) {
      run.host.write(bytes);
    } else {
      run.output.emplace_back(bytes);
    }
  };
  return *guest;
}

bool hasLimits(const Run* run) {
  return run != nullptr && (std::isfinite(run->messagesLeft) || std::isfinite(run->deadline) ||
                            hasLimits(run->outer));
}

// A spent limit stays spent, so every coroutine of the guest stops at its next send.
Value charge(State& state, Message* /*message*/, Value /*target*/, Value /*context*/) {
  for (Run* run = state.extension<Sandboxes>().run; run != nullptr; run = run->outer) {
    if (--run->messagesLeft < 0) run->spentLimit = "message count";
    if (std::isfinite(run->deadline) && secondsOn(CLOCK_MONOTONIC_COARSE) > run->deadline) {
      run->spentLimit = "time";
    }
    if (run->spentLimit != nullptr) return state.stopWith(Stop::Unwind, Value(1));
  }
  return state.nil;
}

Value runInGuest(void* data) {
  const Run& run = *static_cast<Run*>(data);
  State& guest = run.guest;
  Value result;
  try {
    Message* code = compileSource(guest, run.code, intern(guest, "Sandbox"));
    result = evaluate(guest, code, guest.lobby);
    if (result.isStop() && !guest.isUnwinding()) result = guest.takeStop();
    if (!result.isStop()) result = resolve(guest, result);
  } catch (...) {
    result = raiseThrown(guest, nullptr);
  }
  if (guest.stop == Stop::Exception) guest.write(exceptionReport(guest, takeException(guest)));
  return result.isStop() ? guest.nil : result;
}

Value copyOut(State& host, Value result) {
  if (result.isNumber()) return result;
  const auto* original = result.as<Sequence>();
  if (original == nullptr) return host.nil;
  Sequence* copy = makeSequence(host, original->itemType, original->encoding, original->size);
  std::memcpy(copy->data, original->data, original->sizeInBytes());
  return original->isImmutable ? immutableCopy(host, *copy) : copy;
}

Value runCode(State& host, Sandbox& sandbox, std::string_view code) {
  if (sandbox.guest == nullptr) sandbox.guest = &makeGuest(host, sandbox);
  State& guest = *sandbox.guest;
  const auto& own = host.extension<Sandboxes>();
  Run run{host,
          guest,
          code,
          own.run,
          sandbox.messageCount > 0 ? sandbox.messageCount : HUGE_VAL,
          sandbox.timeLimit > 0 ? secondsOn(CLOCK_MONOTONIC) + sandbox.timeLimit : HUGE_VAL,
          slotValue(host, &sandbox, "printCallback") == own.defaultPrintCallback};

  guest.extension<Sandboxes>().run = &run;
  if (hasLimits(&run)) {
    addSendHook(guest, charge);
  } else {
    removeSendHook(guest, charge);
  }
  InterruptSource* relay = guest.extension<Sandboxes>().hostInterrupt;
  host.extension<Interrupts>().relay = relay;
  if (Interrupts::isUrgent(host)) relay->request();
  const Value result = enterState(guest, runInGuest, &run);
  host.extension<Interrupts>().relay = nullptr;
  relay->withdraw();
  guest.extension<Sandboxes>().run = nullptr;
  guest.takeStop();  // System exit or a spent limit ends the run, and no more
  pollInterrupts(host);
  if (result.isStop()) fail("the Sandbox could not finish: its output failed or memory ran out");

  const Value answer = copyOut(host, result);
  for (const Text& text : run.output) {
    checked(send(host, &sandbox, "printCallback", {makeText(host, text)}));
  }
  if (run.spentLimit != nullptr) fail({"Sandbox ", run.spentLimit, " limit exceeded"});
  return answer;
}

double limitOf(double limit) {
  if (!(limit >= 0)) fail("a Sandbox limit must be 0, for none, or more");
  return limit;
}

}  // namespace

void installSandbox(State& state) {
  Proto sandbox = Proto::ofType<Sandbox>(state, "Sandbox");
  sandbox.describe(
      "Each clone is a separate interpreter with its own Lobby. It keeps objects apart, but is no "
      "security boundary: its code can use files and run commands.");
  sandbox.define("doSandboxString(code)",
                 "Evaluates code in the sandbox's Lobby. Returns a copy of a Number or Sequence, "
                 "else nil. An exception there is printed, and System exit ends only the code. "
                 "Raises if a limit is exceeded.",
                 [](State& state, Sandbox& self, std::string_view code) {
                   return runCode(state, self, code);
                 });
  state.extension<Sandboxes>().defaultPrintCallback =
      &sandbox
           .define("printCallback(text)",
                   "Receives the sandbox's output, and by default prints it at once. A replacement "
                   "is called "
                   "for each piece when the code has ended.",
                   [](State& state, Value, std::string_view text) { state.write(text); })
           .primitive();

  sandbox.define("messageCount", "How many sends and loop passes one run may make; 0 for any.",
                 [](Sandbox& self) { return self.messageCount; });
  sandbox.define("setMessageCount(count)", "Sets that limit and returns self.",
                 [](Sandbox& self, double count) { self.messageCount = limitOf(count); });
  sandbox.define("timeLimit", "How many seconds one run may take; 0 for any. Checked at each send.",
                 [](Sandbox& self) { return self.timeLimit; });
  sandbox.define("setTimeLimit(seconds)", "Sets that limit and returns self.",
                 [](Sandbox& self, double seconds) { self.timeLimit = limitOf(seconds); });
}

}  // namespace io
