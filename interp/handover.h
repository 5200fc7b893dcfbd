// Finishing a frame in the tree evaluator, when its chunk has become invalid.
//
// The regions around the instruction say what was under way: which arguments are evaluated, how far
// each loop has got. Loop bodies go back through the tier, so they are soon compiled again.
#pragma once

#include "interp/chunk.h"

namespace io {

// The instruction's message has answered value, perhaps a stop. Answers what the whole body does.
Value finishInTree(State& state, Frame& frame, const Site& site, Value value);

// The same, where value is that of the whole chain of region.
Value finishRegionInTree(State& state, Frame& frame, const Region& region, Value value);

// The same for a back edge that is about to be taken, unless value is a stop.
Value finishAtBackEdgeInTree(State& state, Frame& frame, const Site& backEdge, Value value);

// The same for a counted loop that has its bounds, and has not begun.
Value startLoopInTree(State& state, Frame& frame, const Region& region);

}  // namespace io
