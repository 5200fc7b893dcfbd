// One piece of machine code, and the facts that it was compiled under.
//
// Invariant: once a fact breaks, isInvalid is set before any more Io code runs. Nothing enters the
// code after that, and each activation of it leaves when its current call returns. The machine code
// is freed when the collector finds that no activation is left.
#pragma once

#include <memory>
#include <optional>

#include "interp/resolver.h"
#include "jit/executable_code.h"
#include "jit/frame_states.h"
#include "jit/history.h"
#include "jit/positions.h"

namespace io {

struct Upgrade;

// What a frame record points at. That keeps the code alive, and says how to read the record.
struct RecordDescriptor : FrameDescriptor {
  CompiledCode* code;
  // The cell of the innermost context, if that is a real object.
  uint32_t contextCell = UINT32_MAX;
};

// The part that the compiler's thread works on, outside the collected heap.
struct Compilation {
  std::unique_ptr<ir::Graph> graph = std::make_unique<ir::Graph>();
  FrameStates states;
  std::unique_ptr<Positions> positions;  // null unless there is a JitObserver
  void* entry = nullptr;
  void* handle = nullptr;  // of code from LLVM
  std::optional<ExecutableCode> quickCode;
  std::shared_ptr<Upgrade> upgrade;
  uintptr_t entryCell = 0;  // where the entry will be installed, unless the unit is a loop
  std::vector<std::unique_ptr<ir::VectorPlan>> vectorPlans;  // which the machine code names
  size_t inlinedCount = 0;
  double milliseconds = 0;
};

struct CompiledCode final : Dependent {
  bool notify(State& state, Change change) override;
  // Stops new activations from entering. Running ones go on, so the facts are still watched.
  void retire();
  void invalidate();

  // These rely on what they are told until it changes.
  CacheEntry* assumeSend(State& state, const Instruction& send, Shape& shape, Object* object);
  Shape& assumeShape(State& state, Object& object);
  // Answers whether objects of the shape inherit from ancestor.
  bool assumeAncestry(Shape& shape, Object& ancestor);
  void assumeBlock(Block& block);
  void assumeNotRedefined(Symbol* name);
  // Answers false, instead, if the message is edited too often.
  bool assumeUnedited(Message& message);
  void assumeValid(Chunk& chunk);

  // Keeps alive an object that the machine code names.
  template <class T>
  T* keep(T* object) {
    roots.push_back(object);
    return object;
  }

  uint64_t isInvalid = 0;
  State* state = nullptr;
  Unit* unit = nullptr;
  bool needsLocals = false;   // a loop's frame must have its Locals made, or else must not
  bool keepsSenders = false;  // as the state did
  Compilation* compilation = nullptr;
  std::span<RecordDescriptor> descriptors;  // by frame state
  std::span<uint32_t> exitCounts;           // by exit, then by frame state for the calls

  struct SendFact {
    const Instruction* send;
    Object* object;
    CacheEntry* entry;
    GcVector<Symbol*> names;
  };
  struct BlockFact {
    Block* block;
    Code* code;
    Value scope;
  };
  struct AncestryFact {
    Shape* shape;
    Object* ancestor;
    bool holds;
  };
  GcVector<AncestryFact> ancestries;
  GcVector<SendFact> sends;
  GcVector<std::pair<Object*, Shape*>> shapes;
  GcVector<BlockFact> blocks;
  GcVector<Symbol*> pristineNames;
  GcVector<const void*> roots;
};

}  // namespace io
