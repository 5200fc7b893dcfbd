// A Chunk is the bytecode of a method's body, or of a chain that some primitive evaluates.
//
// Invariant: a chunk runs only while the facts that it was compiled under hold. When one breaks it
// is marked invalid, and each of its frames goes over to the tree evaluator at its next send.
#pragma once

#include <cstdio>

#include "interp/site.h"
#include "runtime/eval/frame.h"

namespace io {

struct Interpreter;

// "Receivers of this shape inherit value under this name", or nothing if it is unset.
struct Assumption {
  [[nodiscard]] bool holds(State& state) const;

  const Shape* shape;
  Symbol* name;
  Value value;
};

struct Chunk final : Dependent, FrameDescriptor {
  enum class Kind : uint8_t {
    Method,           // its variables are registers
    Collection,       // the same, for the loop of one `map`, `select`, `detect` or `reduce`
    Chain,            // register 0 holds its context, which can be any object
    ChainWithTarget,  // and register 1 another target
    Message,          // the same, ignoring the first message's next
  };
  static constexpr Register kContext = 0;
  static constexpr Register kChainTarget = 1;

  bool notify(State& state, Change change) override;
  void invalidate(State& state);
  void profileRuns(int32_t runs) { profileBudget = runs * static_cast<int32_t>(sites.size()); }

  bool isInvalid = false;
  // Recording the kinds of operands is slow, so it is done for this many instructions at a time.
  int32_t profileBudget = 0;
  Kind kind = Kind::Method;
  uint32_t variables = 0;
  uint32_t parameters = 0;
  uint32_t tickMask = UINT32_MAX;  // a count with none of these bits set is a tick
  uint64_t calls = 0;
  uint64_t localsMade = 0;   // by how many of them
  uint64_t vectorItems = 0;  // worked on since they last made a tick
  uint32_t extraTicks = 0;   // that the next one stands for
  bool hasRunWithScope = false;
  bool isStatement = false;  // of a longer chain, which goes on at rest
  Message* rest = nullptr;
  std::span<Site> sites;
  Entry compiledEntry = nullptr;  // of a chain or collection; a method's is in its Code
  Watch invalidation;             // fires for compiled code that was built from this chunk
  Interpreter* interpreter = nullptr;
  Code* code = nullptr;  // a method's
  Message* source = nullptr;
  Symbol* name = nullptr;  // by which a method was first called
  Intrinsic collection = Intrinsic::None;
  Primitive* collectionPrimitive = nullptr;
  uint8_t earlierVersions = 0;  // a collection's
  GcVector<Assumption> assumptions;
  GcVector<Site*> namedSites;              // made by LookupNamed, and never run
  struct ChunkHistory* history = nullptr;  // the JIT's
};

// Code::compiled.
struct MethodCode {
  Chunk* chunk = nullptr;
  GcVector<Symbol*> lateVariables;  // that other code has added to its Locals
  uint32_t surprises = 0;           // how often its Locals have broken a chunk
};

// Message::compiled: by kind, from Chunk::Kind::Chain on.
struct MessageCode {
  Chunk* chunks[3] = {};
};

// Where the interpreter picks up a frame.
struct Resumption {
  enum class Kind : uint8_t {
    Before,    // run the instruction
    After,     // its send has answered value, which may be a stop
    Finished,  // the chunk's body has answered value, likewise
  };
  Kind kind;
  Site* site;
  Value value;
};

// What the interpreter tells a compiler. Frames are those of the chunk.
class HotCodeListener {
public:
  virtual void onCallTick(State& state, Chunk& chunk, Frame& frame) = 0;
  // The frame is about to run the loop's header. May run it in compiled code.
  virtual Resumption onLoopTick(State& state, Chunk& chunk, Frame& frame, Site& backEdge) = 0;

protected:
  ~HotCodeListener() = default;
};

// One state's interpreter.
struct Interpreter {
  HotCodeListener* listener = nullptr;
  uint32_t tickMask = 1023;
  uint8_t runsBeforeCompiling = 2;  // a chain that runs less often stays a tree
  FILE* dump = nullptr;             // gets the bytecode

  CacheEntry* endMarker = nullptr;  // of every inline cache
};

// "name (file:line)"
Text describe(const Chunk& chunk);
void dumpBytecode(State& state, const Chunk& chunk, FILE* output);

}  // namespace io
