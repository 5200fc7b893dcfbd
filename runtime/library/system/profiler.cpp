// Profiler: charges the time between two sends to the method or block that made the first.
#include <algorithm>
#include <unordered_map>

#include "runtime/core/list.h"
#include "runtime/core/locals.h"
#include "runtime/eval/proto.h"
#include "runtime/library/system/groups.h"
#include "runtime/library/system/native.h"
#include "runtime/library/system/send_hooks.h"

namespace io {
namespace {

struct Account {
  Block* block;
  Symbol* name;  // of the message that first called it
  double seconds = 0;
};

struct Profile {
  // By Code, so that the closures of one `block(...)` share an account.
  std::unordered_map<Code*, Account*, std::hash<Code*>, std::equal_to<>,
                     GcAllocator<std::pair<Code* const, Account*>>>
      byCode;
  GcVector<Account*> accounts;
  Account* running = nullptr;
  double since = 0;
};

Account* accountOf(Profile& profile, Value context) {
  const auto* locals = context.as<Locals>();
  // The body of `map` and its kin has a context of its own, but belongs to their caller.
  while (locals != nullptr && locals->block == nullptr) locals = locals->origin.sender.as<Locals>();
  if (locals == nullptr) return nullptr;
  Account*& account = profile.byCode[locals->block->code];
  if (account == nullptr) {
    account = gcNew<Account>(locals->block, locals->origin.message->name);
    profile.accounts.push_back(account);
  }
  return account;
}

void switchAccount(Profile& profile, Account* next) {
  if (next == profile.running) return;
  const double now = secondsOn(CLOCK_MONOTONIC);
  if (profile.running != nullptr) profile.running->seconds += now - profile.since;
  profile.running = next;
  profile.since = now;
}

Value noteSend(State& state, Message* /*message*/, Value /*target*/, Value context) {
  auto& profile = state.extension<Profile>();
  switchAccount(profile, accountOf(profile, context));
  return state.nil;
}

// Answers the accounts, the costliest first, and copies each time to its block.
GcVector<Account*> publish(State& state) {
  GcVector<Account*> accounts = state.extension<Profile>().accounts;
  std::ranges::sort(accounts, std::greater<>(), &Account::seconds);
  for (const Account* account : accounts) {
    setSlot(state, account->block, "profilerTime", Value(account->seconds));
  }
  return accounts;
}

void stop(State& state) {
  removeSendHook(state, noteSend);
  switchAccount(state.extension<Profile>(), nullptr);
  publish(state);
}

void reset(State& state) {
  auto& profile = state.extension<Profile>();
  for (Account* account : profile.accounts) account->seconds = 0;
  publish(state);
  profile = {};
}

void show(State& state) {
  state.write("\nProfile:\n");
  for (const Account* account : publish(state)) {
    const Message& body = *bodyOf(state, *account->block->code);
    const std::string micros = std::to_string(static_cast<int64_t>(account->seconds * 1e6));
    Text line(std::max<size_t>(micros.size(), 12) - micros.size(), ' ');
    line.append(micros).append(" us  ").append(account->name->text).append("  ");
    line.append(body.label->text).append(":").append(std::to_string(body.line)).append("\n");
    state.write(line);
  }
}

}  // namespace

void installProfiler(State& state) {
  Proto profiler(state, "Profiler");
  profiler.describe(
      "Times methods and blocks. Each is charged for its own code and the primitives that it "
      "calls, not for other methods. Meanwhile all code runs in the tree evaluator.");
  profiler.define("start", "Starts adding to the times, and returns self.",
                  [](State& state, Value) { addSendHook(state, noteSend); });
  profiler.define("stop", "Stops, sets the profilerTime of what has run, and returns self.",
                  [](State& state, Value) { stop(state); });
  profiler.define("reset", "Forgets the times and returns self.",
                  [](State& state, Value) { reset(state); });
  profiler.define("show", "Prints each time, name and place, the costliest first. Returns self.",
                  [](State& state, Value) { show(state); });
  profiler.define("timedObjects", "A List of the methods and blocks that have a time.",
                  [](State& state, Value) {
                    List* blocks = makeList(state);
                    for (const Account* each : publish(state)) blocks->append(state, each->block);
                    return blocks;
                  });
  profiler.define("profile(code)", "Times the code, shows the times, and answers the code's value.",
                  [](Invocation& call, Value) {
                    addSendHook(call.state, noteSend);
                    const Value result = call.evaluate(0);
                    stop(call.state);
                    if (!result.isStop()) show(call.state);
                    return result;
                  });
}

}  // namespace io
