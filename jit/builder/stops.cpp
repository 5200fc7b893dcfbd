#include "jit/builder/stops.h"

#include "jit/builder/branches.h"
#include "jit/builder/frames.h"
#include "jit/builder/guards.h"
#include "jit/builder/memory.h"
#include "jit/helpers.h"

namespace io::builder {
namespace {

// Where a stop ends.
struct Landing {
  enum class Kind : uint8_t {
    InRegion,  // of frame
    InMethod,  // which frame is, and which then returns
    Outside,   // of the unit
    Unknown,   // until run time
  };

  Kind kind;
  Activation* frame;
  const Region* region = nullptr;
};

// Nothing if that depends on the callee.
std::optional<bool> consumes(Activation& frame, const Region& region, Stop kind) {
  if (kind == Stop::Exception) return region.kind == Region::Kind::Try;
  if (region.isLoop()) return kind != Stop::Return;
  if (region.kind != Region::Kind::CallArgument) return region.endsEveryStop();
  const auto& callees = frame.pendingCalls[region.base];
  if (callees.size() != 1 || (callees[0].code == nullptr && callees[0].value != nullptr &&
                              !callees[0].value->isConstant()))
    return {};
  return callees[0].code != nullptr && !callees[0].code->passStops;
}

Landing landingOf(const Assembler& a, Stop kind) {
  using enum Landing::Kind;
  for (Activation* frame = a.frame;; frame = frame->parent) {
    for (const Region* region = frame->at->region; region != nullptr; region = region->parent) {
      const std::optional<bool> ends = consumes(*frame, *region, kind);
      if (!ends || *ends) return {ends ? InRegion : Unknown, frame, region};
    }
    const Code* method = frame->chunk->code;
    if (kind != Stop::Exception && method != nullptr && !method->passStops)
      return {InMethod, frame};
    if (kind != Stop::Exception && frame->continuation == Continuation::RelayStop)
      return {Unknown, frame};
    if (frame->parent == nullptr) return {Outside, frame};
  }
}

// Whether the way there needs no exit to the last checkpoint. A compiled loop leaves where it ends.
bool staysInside(const Assembler& a, Landing landing, Stop kind) {
  const Site* backEdge = a.code.unit->backEdge;
  if (landing.kind == Landing::Kind::Unknown) return false;
  if (backEdge == nullptr || landing.frame->parent != nullptr) return true;
  return landing.kind == Landing::Kind::InRegion &&
         (kind != Stop::Exception || landing.region->nextPass <= backEdge);
}

void addToBacktrace(Assembler& a, const Activation& frame) {
  // A backtrace shows no more of a Locals than that it is one.
  const bool isLocals = frame.target->op == ir::Op::Marker && frame.target->imm % 2 == 0;
  Node* message = frame.parent != nullptr
                      ? a.constant(frame.message)
                      : a.load(frame.origin, wordAt(offsetof(CallOrigin, message)));
  invoke(a, ir::Op::Helper, a.function(noteUnwinding),
         {a.stateNode(), isLocals ? a.unset() : frame.target, message});
}

void returnStop(Assembler& a) {
  a.end(ir::Op::Return, {a.unset()});
  a.path = {};
}

void unwindException(Assembler& a, Landing landing) {
  for (Activation* frame = a.frame; frame != nullptr; frame = frame->parent) {
    if (frame == landing.frame && landing.kind == Landing::Kind::InRegion)
      return goTo(a, *frame, landing.region->nextPass);
    if (frame->chunk->kind == Chunk::Kind::Method) addToBacktrace(a, *frame);
    dropRegisters(a, *frame);
  }
  returnStop(a);
}

// The call has had its effect, so no guard may fail. Only another call can leave as after it.
void leaveWithStop(Assembler& a) {
  invoke(a, ir::Op::Call, a.function(helpers::stayStopped), {});
  returnStop(a);
}

void unwindPending(Assembler& a, std::span<const Stop> kinds) {
  if (kinds.empty()) return leaveWithStop(a);
  const Stop kind = kinds[0];
  const Landing landing = landingOf(a, kind);
  Node* applies = a.same(a.load(a.stateNode(), IO_FIELD(ir::kOtherClass, State, stop)),
                         a.graph.word(static_cast<uint64_t>(kind)));
  for (const Activation* frame = a.frame; kind != Stop::Exception && frame != landing.frame->parent;
       frame = frame->parent) {
    if (hasStopStatus(*frame))
      applies = a.test(ir::Op::And, {applies, stopStatusIsNormal(a, *frame)});
  }
  const auto unwind = [&] {
    if (kind == Stop::Exception) return unwindException(a, landing);
    a.path.hasCheckedStopStatus = true;
    Node* value = invoke(a, ir::Op::Helper, a.function(helpers::takeStop), {a.stateNode()});
    value->field.aliasClass = ir::kOtherClass;
    stop(a, kind, value);
  };
  branch(a, applies, unwind, [&] { unwindPending(a, kinds.subspan(1)); });
}

}  // namespace

void stop(Assembler& a, Stop kind, Node* value) {
  const Landing landing = landingOf(a, kind);
  if (landing.kind == Landing::Kind::Unknown) return leave(a, Reason::Stop);
  if (landing.kind == Landing::Kind::Outside && a.code.unit->isLoop())
    return leave(a, Reason::Finished);
  for (Activation* frame = a.frame; frame != landing.frame; frame = frame->parent)
    value = pop(a, *frame, value);

  Activation& frame = *landing.frame;
  if (landing.kind == Landing::Kind::InMethod) return returnFrom(a, frame, value);
  if (landing.kind == Landing::Kind::InRegion) {
    const Region& region = *landing.region;
    if (region.result != kNoRegister) write(a, frame, region.result, value);
    return goTo(a, frame,
                region.isLoop() && kind == Stop::Continue ? region.nextPass : region.exit);
  }
  beforeEffect(a);
  invoke(a, ir::Op::Helper, a.function(helpers::stopWith),
         {a.stateNode(), a.graph.word(static_cast<uint64_t>(kind)), value});
  returnStop(a);
}

Node* callOut(Assembler& a, Node* function, Nodes arguments, const Nodes* array,
              size_t arrayIndex) {
  Node* result = invoke(a, ir::Op::Call, function, std::move(arguments), array, arrayIndex);
  std::vector<Stop> kinds;
  for (const Stop kind : {Stop::Exception, Stop::Return, Stop::Break, Stop::Continue}) {
    if (a.site().profile.hasSeen(kind) && staysInside(a, landingOf(a, kind), kind))
      kinds.push_back(kind);
  }
  if (!a.isReached() || kinds.empty()) return result;
  result->flags |= ir::kMayStop;
  result->type = ir::kAnything;
  Path quiet;
  branch(
      a, a.same(result, a.unset()), [&] { unwindPending(a, kinds); },
      [&] { quiet = std::move(a.path); });
  a.path = std::move(quiet);
  return result;
}

}  // namespace io::builder
