#include "jit/passes/passes.h"

namespace io::ir {

void optimize(Graph& graph, void (*afterPass)(const Graph& graph, const char* name)) {
  const auto run = [&](auto pass, const char* name) {
    pass(graph);
    if (afterPass != nullptr) afterPass(graph, name);
  };
  run([](Graph& built) { built.analyze(); }, "building");
  run(simplify, "simplify");
  if (!graph.vectorExpressions.empty()) {
    run(removeDeadCode, "removeDeadCode");
    run(fuseVectors, "fuseVectors");
    run(lowerVectors, "lowerVectors");
  }
  // Each round can uncover more: a block's scope, once forwarded, may not escape after all.
  bool foundMore = true;
  for (int round = 0; round < 3 && foundMore; ++round) {
    run(hoistInvariants, "hoistInvariants");
    run(forwardLoads, "forwardLoads");
    run(simplify, "simplify");
    run(removeDeadCode, "removeDeadCode");
    run([&](Graph& same) { foundMore = removeAllocations(same) || round == 0; },
        "removeAllocations");
    run(simplify, "simplify");
  }
  run(speculateLoopTypes, "speculateLoopTypes");
  run(simplify, "simplify");
  run(chooseRepresentations, "chooseRepresentations");
  run(simplify, "simplify");
  run(hoistInvariants, "hoistInvariants");
  run(simplify, "simplify");
  run(addIntegerChecks, "addIntegerChecks");
  for (Block* block : graph.blocks) block->entryState = nullptr;
  run(removeDeadCode, "removeDeadCode");
  run(recycleResults, "recycleResults");
}

}  // namespace io::ir
