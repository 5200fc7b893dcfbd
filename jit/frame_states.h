// How to rebuild the interpreter's frames from the record of a compiled activation.
//
// Plain data, made on the compiler's thread. The CompiledCode keeps alive all that it points at.
#pragma once

#include "jit/ir/ir.h"

namespace io {

struct Chunk;
struct Site;

// What becomes of an inlined frame's result.
enum class Continuation : uint8_t {
  Answer,
  AnswerTarget,  // it is the init of a clone, or the code of a `do`
  RelayStop,     // it is the message of `call delegateTo`
};

// A checkpoint's inputs are, for each frame from the outermost, these and then its registers.
enum FrameValue : uint32_t {
  kBlockValue,  // in the frame that a loop was entered from: its LoopEntry
  kOriginValue,
  kTargetValue,
  kSenderValue,  // unset unless it differs from the origin's
  kContextValue,
  kFrameValueCount,
};

struct InlinedFrame {
  Chunk* chunk;
  Site* site;
  uint32_t registerCount;
  uint32_t id;  // as markers name it
  Continuation continuation;
};

// Where one value comes from.
struct Source {
  enum class Kind : uint8_t {
    Constant,  // these bits
    Word,      // a cell, in one of these representations
    Double,
    Integer,
    Boolean,
    Object,  // an index into FrameState::objects
    Marker,
    RootSender,
  };
  Kind kind;
  uint64_t payload;
};

struct ObjectRecipe {
  uint32_t bytes;
  ir::Field selfPointer;
  std::vector<std::pair<ir::Field, Source>> fields;
};

struct FrameState {
  [[nodiscard]] const Source& innermostContext() const {
    return values[values.size() - frames.back().registerCount - kFrameValueCount + kContextValue];
  }

  std::vector<InlinedFrame> frames;
  std::vector<Source> values;
  std::vector<ObjectRecipe> objects;
};

struct ExitPoint {
  Site* site;
  ir::Reason reason;
};

struct FrameStates {
  std::vector<FrameState> states;  // by the imm of the checkpoints, as they were built
  std::vector<ExitPoint> exits;
};

// The last pass. Fills in the states and numbers the exits. Leaves in each checkpoint only the
// inputs that must be written to the record there, and in its imm the address of its descriptor.
void describeStates(ir::Graph& graph, FrameStates& states, uint64_t firstDescriptor,
                    size_t descriptorSize);

}  // namespace io
