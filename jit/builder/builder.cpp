#include "jit/builder/builder.h"

#include "jit/builder/branches.h"
#include "jit/builder/guards.h"
#include "jit/builder/roots.h"
#include "jit/builder/walk.h"
#include "jit/deoptimization.h"
#include "jit/helpers.h"
#include "jit/observer.h"

namespace io {
namespace {

using namespace builder;

constexpr int kMostAttempts = 12;
constexpr size_t kMostInstructions = 4000;

void buildGraph(Assembler& a) {
  a.graph.environment = helpers::environmentFor(a.state, a.code);
  a.graph.name = nameOf(*a.code.unit);
  a.state.everything.add(a.code);
  if (a.options.assumesNothingTurnsActivatable) a.state.activation.add(a.code);

  a.path.block = a.graph.addBlock();
  Activation root;
  root.chunk = a.code.unit->chunk;
  const std::span<Site> instructions = root.chunk->sites;
  Site* const backEdge = a.code.unit->backEdge;
  if (backEdge == nullptr) {
    enterRoot(a, root);
    return runInstructions(a, instructions.data(), &instructions.back());
  }
  enterLoop(a, root);
  runInstructions(a, backEdge->jump, backEdge);
  for (root.at = backEdge + 1; !root.arriving.empty(); ++root.at) {
    arrive(a);
    if (!a.isReached()) continue;
    a.path.needsCheckpoint = true;
    refreshCheckpoint(a);
    leave(a, Reason::Finished);
  }
}

}  // namespace

CompiledCode* buildCode(State& state, Unit& unit, const BuildOptions& options) {
  if (unit.chunk->sites.size() > kMostInstructions) return nullptr;
  Decisions decisions;
  if (unit.wantsLocals || unit.message != nullptr) decisions.needLocals.emplace();
  for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
    auto compilation = std::make_unique<Compilation>();
    if (state.extension<JitObserver>().onCompiled != nullptr)
      compilation->positions = std::make_unique<Positions>();
    auto* code = new (allocateScanned(sizeof(CompiledCode))) CompiledCode();
    code->state = &state;
    code->unit = &unit;
    code->keepsSenders = state.keepsSenders;
    code->compilation = compilation.get();
    decisions.areComplete = true;
    Assembler assembler(state, *code, decisions, options);
    buildGraph(assembler);
    if (!decisions.areComplete || compilation->graph->nodeCount() > kMostNodes) {
      code->invalidate();
      if (decisions.areComplete) break;
      continue;
    }
    const size_t count = compilation->states.states.size();
    code->descriptors = {gcArray<RecordDescriptor>(count), count};
    std::fill_n(code->descriptors.data(), count, describeRecord(*code));
    code->compilation = compilation.release();
    return code;
  }
  return nullptr;
}

}  // namespace io
