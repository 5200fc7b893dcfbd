// Finishing a frame in the tree evaluator, when its chunk has become invalid.
//
// The nests around the instruction say what was under way: which arguments are evaluated, how far
// each loop has got. Loop bodies go back through the tier, so they are soon compiled again.
#pragma once

#include "interp/chunk.h"

namespace io {

// The instruction's message has answered value, perhaps a stop. Answers what the whole body does.
Value finishInTree(State& state, Frame& frame, const Instruction& instruction, Value value);

// The same, where value is that of the whole chain of nest.
Value finishNestInTree(State& state, Frame& frame, const Nest& nest, Value value);

// The same for a back edge that is about to be taken, unless value is a stop.
Value finishAtBackEdgeInTree(State& state, Frame& frame, const Instruction& backEdge, Value value);

// The same for a counted loop that has its bounds, and has not begun.
Value startLoopInTree(State& state, Frame& frame, const Nest& nest);

}  // namespace io
