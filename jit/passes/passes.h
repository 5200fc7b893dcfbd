// The optimisation passes. Each takes an analyzed graph and leaves one.
#pragma once

#include "jit/ir/ir.h"

namespace io::ir {

// What node comes to, given its inputs' types and constant values: another node, or itself.
Node* fold(Graph& graph, Node* node);

// Folds nodes and branches, removes trivial phis, and merges a pure node or a guard with an equal
// one, or a branch, that dominates it.
void simplify(Graph& graph);

// Narrows the types of phis.
void inferTypes(Graph& graph);

void removeDeadCode(Graph& graph);

// Joins a Vector node to the only one that uses its result, so that both take one pass over the
// items.
void fuseVectors(Graph& graph);

// Turns the Vector nodes into calls of their plans.
void lowerVectors(Graph& graph);

// Moves what does not change in a loop before it. A guard that fails there blames the loop, which
// is then left alone. Also loads, before a loop, the cells that it updates, for forwardLoads().
void hoistInvariants(Graph& graph);

// Replaces a load by the value last stored or loaded, through phis if need be, and a repeatable
// Query by an earlier one. A Call forgets all.
void forwardLoads(Graph& graph);

// Removes the allocations that only their own loads and stores, and checkpoints, refer to.
// Answers whether there were any.
bool removeAllocations(Graph& graph);

// Checks, before a loop, that a variable which the loop keeps a number starts as one.
void speculateLoopTypes(Graph& graph);

// Unboxes numbers and booleans, picks integers where they pay, and converts between them.
void chooseRepresentations(Graph& graph);

// Decides which integer operations could leave the exact range or give a negative zero.
void addIntegerChecks(Graph& graph);

// Lets a Query in a loop reuse its earlier results that nothing can reach any more. Runs last.
void recycleResults(Graph& graph);

// All of the above, in order. Calls afterPass, if given, with the name of each.
void optimize(Graph& graph, void (*afterPass)(const Graph& graph, const char* name) = nullptr);

}  // namespace io::ir
