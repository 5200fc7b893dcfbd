// The builder's picture of a frame.
//
// An activation's Locals and Call start as markers, and its variables as registers. If a marker is
// ever needed as a real value, that is noted in the Decisions and building starts again.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "jit/builder/path.h"
#include "jit/frame_states.h"

namespace io::builder {

// What earlier attempts at one unit have found.
struct Decisions {
  // Names an activation or a loop in every attempt, by the sites and chunks on the way to it.
  using Place = std::vector<const void*>;

  std::set<Place> needLocals;
  std::set<std::pair<Place, size_t>> changeInLoop;  // a loop, and a register of any frame
  bool areComplete = true;
};

// A receiver whose shape is proven, and what the message finds on it.
struct Callee {
  Node* receiver = nullptr;
  Node* anchor = nullptr;
  // Null for a number's operator, an assignment to a variable, or a lookup at run time.
  CacheEntry* entry = nullptr;
  const ReceiverProfile* observed = nullptr;
  Node* value = nullptr;  // the block or primitive
  Code* code = nullptr;   // of the block
  uint32_t epoch = 0;
  Node* entryNode = nullptr;    // in a pending call; not constant if the lookup is at run time
  bool hasShapeOfEntry = true;  // or one of several that find the same
};

struct Loop {
  Site* backEdge;
  ir::Block* header;
  Nodes atHeader;
};

struct Activation {
  Chunk* chunk = nullptr;
  Activation* parent = nullptr;
  Continuation continuation = Continuation::Answer;
  Node* block = nullptr;
  Node* origin = nullptr;
  Node* target = nullptr;
  Node* sender = nullptr;  // null: the parent's context
  Node* context = nullptr;
  Message* message = nullptr;  // if it is known
  Value slotContext;

  Decisions::Place place;
  uint32_t id = 0;
  size_t base = 0;  // of its registers
  Node* call = nullptr;
  bool hasLocals = false;
  double frequency = 1;  // how often it runs for each run of the unit
  Site* at = nullptr;
  std::map<const Site*, std::vector<Path>> arriving;
  std::map<Register, std::vector<Callee>> pendingCalls;
  std::map<Register, const Site*> pendingLookups;
  std::vector<Loop> loops;
};

}  // namespace io::builder
