#include "runtime/eval/frame.h"

#include <algorithm>

#include "runtime/core/stack.h"

namespace io {
namespace {

Frame& frameOf(State& state, FrameLink& link) {
  const auto inflate = link.descriptor->inflate;
  return inflate != nullptr ? *inflate(state, link) : static_cast<Frame&>(link);
}

Value existingContext(const State& state, FrameLink* link) {
  if (link == nullptr) return state.lobby;
  const auto existing = link->descriptor->existingContext;
  return existing != nullptr ? existing(*link) : static_cast<Frame*>(link)->context;
}

// Inflating a record may ask for its caller's context, and so on up. From the outside in, each
// finds that made already, and the native stack does not grow.
void makeContextsOutermostFirst(State& state, FrameLink* link) {
  GcVector<FrameLink*> links;
  for (; !existingContext(state, link).isSet(); link = link->parent) links.push_back(link);
  for (; !links.empty(); links.pop_back()) contextOf(state, links.back());
}

Locals* localsOf(const Frame& frame) {
  return frame.descriptor->layout != nullptr ? frame.context.as<Locals>() : nullptr;
}

// Gives each frame its context, and each Locals its sender.
GcVector<Frame*> completeFrames(State& state, FrameLink* top) {
  GcVector<Frame*> frames;
  for (FrameLink* link = top; link != nullptr; link = frames.back()->parent) {
    Frame& frame = *frames.emplace_back(&frameOf(state, *link));
    contextOf(state, &frame);
    keepSender(state, frame);
  }
  return frames;
}

}  // namespace

Value contextOf(State& state, FrameLink* link) {
  Value wanted;

  // Where the next context goes: first the answer, then each new Locals' sender.
  for (Value* place = &wanted; !place->isSet();) {
    *place = existingContext(state, link);
    if (place->isSet()) break;
    if (link->descriptor->inflate != nullptr && stackIsLow(state))
      makeContextsOutermostFirst(state, link->parent);
    Frame& frame = frameOf(state, *link);
    if (frame.context.isSet()) {
      *place = frame.context;
      break;
    }
    assert(frame.descriptor->layout != nullptr && frame.origin != nullptr);
    Locals* locals =
        makeLocals(state, *frame.descriptor->layout, frame.block, frame.target, *frame.origin);
    locals->variables = frame.registers();
    *place = frame.context = locals;

    if (!mustKeepSender(state, *frame.descriptor->layout)) break;
    place = &locals->origin.sender;
    link = frame.parent;
  }
  return wanted;
}

Value senderOf(State& state, Locals& locals) {
  if (locals.origin.sender.isSet()) return locals.origin.sender;
  const bool isRunning = locals.coroutine == state.coroutine;
  FrameLink* const top = isRunning ? state.frame : state.framesOf(*locals.coroutine);
  Object* const running = std::exchange(state.coroutine, locals.coroutine);
  // All at once, since whoever asks for one sender tends to go on to the next.
  completeFrames(state, top);
  state.coroutine = running;
  return locals.origin.sender;
}

Value targetOf(State& state, Locals& locals) {
  return locals.target.isSet() ? locals.target : senderOf(state, locals);
}

void keepSender(State& state, Frame& frame) {
  Locals* locals = localsOf(frame);
  if (locals != nullptr && !locals->origin.sender.isSet())
    locals->origin.sender = contextOf(state, frame.parent);
}

void closeLocals(Frame& frame) {
  Locals* locals = localsOf(frame);
  if (locals == nullptr || locals->variables == locals->ownStorage()) return;
  std::copy_n(locals->variables, locals->layout().names.size(), locals->ownStorage());
  locals->variables = locals->ownStorage();
}

void openLocals(Frame& frame) {
  Locals* locals = localsOf(frame);
  if (locals == nullptr || locals->variables == frame.registers()) return;
  std::copy_n(locals->variables, locals->layout().names.size(), frame.registers());
  locals->variables = frame.registers();
}

GcVector<Frame*> materializeFrames(State& state) { return completeFrames(state, state.frame); }

}  // namespace io
