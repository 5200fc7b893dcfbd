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

}  // namespace

Value contextOf(State& state, FrameLink* link) {
  Value wanted;
  Locals* innermost = nullptr;
  size_t made = 0;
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
    place = &locals->origin.sender;
    link = frame.parent;
    if (made++ == 0) innermost = locals;
  }
  // A frame leaves the target of `aBlock call` unset, since that is its sender.
  for (Locals* locals = innermost; made-- > 0; locals = locals->origin.sender.as<Locals>()) {
    if (!locals->target.isSet()) locals->target = locals->origin.sender;
  }
  return wanted;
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

GcVector<Frame*> materializeFrames(State& state) {
  GcVector<Frame*> frames;
  for (FrameLink* link = state.frame; link != nullptr; link = frames.back()->parent) {
    frames.push_back(&frameOf(state, *link));
    contextOf(state, frames.back());
  }
  return frames;
}

}  // namespace io
