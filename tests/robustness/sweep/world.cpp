#include "tests/robustness/sweep/world.h"

#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <deque>
#include <set>
#include <stdexcept>

#include "interp/tier.h"
#include "runtime/core/stack.h"
#include "runtime/core/words.h"
#include "runtime/eval/compiler.h"
#include "runtime/eval/proto.h"
#include "runtime/library/library.h"
#include "runtime/library/loading/shipped.h"
#include "tools/io/cli_object.h"

namespace sweep {
namespace {

using namespace io;

// Its peer has written a little and gone, so no read or write waits. Open until the next call.
int descriptorOfSweptSocket() {
  static int ends[2] = {-1, -1};
  close(ends[0]);
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) fail("unable to make a socket");
  const std::string_view bytes("\0\0\0\2a\n", 6);
  ::send(ends[1], bytes.data(), bytes.size(), 0);
  close(ends[1]);
  return ends[0];
}

template <class Work>
Value enter(State& state, Work work) {
  const Value result =
      enterState(state, [](void* data) -> Value { return (*static_cast<Work*>(data))(); }, &work);
  state.takeStop();
  return result;
}

// "atPut(index, item)" has 2, and "append(items...)" is taken to.
size_t arityOf(std::string_view signature) {
  if (signature.find('(') == std::string_view::npos) return 0;
  return 1 + std::ranges::count(signature, ',') + (signature.find("...") != signature.npos ? 1 : 0);
}

Slot describe(const Lines& holder, const Symbol& name, Value callee) {
  Slot slot{holder, std::string(name.text)};
  if (const auto* primitive = callee.as<Primitive>()) {
    slot.arity = arityOf(primitive->signature);
    slot.isPrimitive = true;
    slot.isInlined = primitive->intrinsic != Intrinsic::None || primitive->operation != nullptr;
  } else {
    const Code& code = *callee.as<Block>()->code;
    slot.arity = code.signature != nullptr ? arityOf(code.signature) : code.parameters.size();
  }
  return slot;
}

}  // namespace

std::string Slot::holderCode() const {
  std::string code;
  for (const std::string& step : holder) code += (code.empty() ? "" : " ") + step;
  return code.empty() ? "Lobby" : code;
}

World::World(const Plan& plan, const TierOptions& tiers) : state(*createState()) {
  lobby_ = state.lobby;
  installTiers(state, tiers);
  // Each call is made once, and would otherwise stay in the tree evaluator.
  if (!tiers.tree) state.extension<Interpreter>().runsBeforeCompiling = 0;
  installCli(state);
  const Value loaded = enter(state, [&] {
    loadShippedAddons(state);
    return state.nil;
  });
  if (loaded.isStop()) throw std::runtime_error("unable to load the addons");

  for (const std::string& title : plan.leftOut) {
    const auto words = wordsOf(title);
    auto* primitive = holderOf(Lines(words.begin(), words.end())).as<Primitive>();
    if (primitive == nullptr) throw std::runtime_error(title + " is no primitive");
    primitive->function = [](Invocation&) -> Value { fail("left out of the sweep"); };
    primitive->direct = nullptr;
  }
  Proto(state, "Object").define("descriptorOfSweptSocket", nullptr, [](Value) {
    return descriptorOfSweptSocket();
  });
  interruptSource = &InterruptSource::add(state, InterruptSource::Urgency::Urgent, [](State& own) {
    return own.stopWith(Stop::Unwind, Value(1));
  });
}

World::~World() {
  interruptSource = nullptr;
  State::destroy(&state);
}

void World::interrupt() {
  if (InterruptSource* source = interruptSource) source->request();
}

Value World::holderOf(const Lines& path) {
  Value holder = lobby_;
  for (const std::string& step : path) holder = slotValue(state, holder, step);
  return holder;
}

std::vector<Slot> World::findSlots() {
  std::vector<Slot> slots;
  std::set<const Object*> seen;
  std::deque<Lines> holders;  // grows while its items are in use
  const auto reach = [&](const Lines& path) {
    if (seen.insert(holderOf(path).object()).second) holders.push_back(path);
  };
  reach({"Object"});  // first, since Locals holds its primitives too
  for (const Symbol* name : ownSlotNames(state, state.protos.core))
    reach({std::string(name->text)});
  reach({});
  for (size_t i = 0; i < holders.size(); ++i) {
    const Lines& path = holders[i];
    const Value holder = holderOf(path);
    for (Symbol* name : ownSlotNames(state, holder)) {
      const Value value = ownSlot(state, holder, name);
      if (value.isNumber() || value.as<Sequence>() != nullptr) continue;
      if (value.as<Primitive>() == nullptr && value.as<Block>() == nullptr) {
        Lines further = path;
        further.emplace_back(name->text);
        reach(further);
      } else if (seen.insert(value.object()).second) {
        slots.push_back(describe(path, *name, value));
      }
    }
  }
  for (const auto& entry : state.extension<Documentation>().entries) {
    if (!seen.contains(entry.proto)) throw std::runtime_error(std::string("missed ") + entry.path);
  }
  return slots;
}

Value World::run(const std::string& code, Value receiver) {
  interruptSource->withdraw();
  return enter(state, [&] {
    const Value context = makeObject(state);
    if (receiver.isSet()) setSlot(state, context, "r", receiver);
    return evaluate(state, compileBuiltinSource(state, code), context);
  });
}

}  // namespace sweep
