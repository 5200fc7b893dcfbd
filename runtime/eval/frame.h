// Frames: activations of the faster tiers, which make their Locals only on demand.
//
// While a frame runs, its Locals' `variables` point into the frame, so both see every write.
//
// Locals may outlive the stack, but those of code that never names `call` do not keep their sender:
// while the frame runs it can be found, and afterwards only reflection on a finished activation
// could ask. Source that might do so sets State::keepsSenders when it is compiled.
#pragma once

#include "runtime/core/locals.h"
#include "runtime/eval/block.h"

namespace io {

struct Frame;

// What the frames of one piece of code have in common.
struct FrameDescriptor {
  Layout* layout = nullptr;  // null if the context is an object from the start
  uint32_t registerCount = 0;
  // Set for compiled code only, whose record stands for one or more frames that do not exist yet.
  // The first builds them, once, and answers the innermost; the code then leaves to the
  // interpreter when it regains control. The second answers the innermost context if that exists.
  Frame* (*inflate)(State& state, FrameLink& record) = nullptr;
  Value (*existingContext)(const FrameLink& record) = nullptr;
};

struct FrameLink {
  FrameLink* parent;
  const FrameDescriptor* descriptor;
};

struct Frame : FrameLink {
  // The variables of the layout, then temporaries. They follow the frame in memory.
  Value* registers() { return reinterpret_cast<Value*>(this + 1); }

  const CallOrigin* origin;
  Block* block;
  Value target;
  Value context;  // unset until something asks for it
};

// The context of the code that is running, or the Lobby if there is none.
Value contextOf(State& state, FrameLink* link);

inline bool mustKeepSender(const State& state, const Layout& layout) {
  return layout.keepsSender || state.keepsSenders;
}

// If the frame has Locals.
void keepSender(State& state, Frame& frame);
// Unset if the activation has ended without keeping it.
Value senderOf(State& state, Locals& locals);
Value targetOf(State& state, Locals& locals);

// Moves the variables from the frame to its Locals, if it has any, and back.
void closeLocals(Frame& frame);
void openLocals(Frame& frame);

// Every frame of the running coroutine, innermost first, each with its context made. A continuation
// saves their registers beside the stack, since some live on the heap. To re-enter it, close the
// frames that are left, restore stack and registers, and open the restored frames.
GcVector<Frame*> materializeFrames(State& state);

}  // namespace io
