#include "jit/builder/branches.h"

#include "jit/builder/guards.h"
#include "jit/builder/liveness.h"

namespace io::builder {

ir::Block* newSuccessor(Assembler& a, ir::Block* from) {
  ir::Block* block = a.graph.addBlock();
  block->predecessors.push_back(from);
  from->successors.push_back(block);
  return block;
}

void branch(Assembler& a, Node* condition, const std::function<void()>& ifTrue,
            const std::function<void()>& ifFalse) {
  if (!a.isReached()) return;
  if (condition->isConstant()) return condition == a.graph.boolean(true) ? ifTrue() : ifFalse();
  a.end(ir::Op::Branch, {condition});
  ir::Block* const from = a.path.block;
  a.path.block = newSuccessor(a, from);
  Path otherwise = a.path;
  otherwise.block = newSuccessor(a, from);
  ifTrue();
  a.path = std::move(otherwise);
  ifFalse();
}

void branchByProfile(Assembler& a, Node* condition, const std::function<void()>& ifTrue,
                     const std::function<void()>& ifFalse) {
  const Site& site = a.site();
  if (condition->isConstant() || (site.profile.wentOn && site.profile.jumped) ||
      hasFailed(site, kFailedOnce)) {
    return branch(a, condition, ifTrue, ifFalse);
  }
  if (!site.profile.wentOn && !site.profile.jumped) return leave(a, Reason::Unreached);
  guard(a, site.profile.wentOn ? condition : a.test(ir::Op::Not, {condition}), Reason::Unreached);
  site.profile.wentOn ? ifTrue() : ifFalse();
}

void branchOnSet(Assembler& a, Node* value, bool wasSet, bool wasUnset,
                 const std::function<void()>& ifSet, const std::function<void()>& ifUnset) {
  if (value == a.unset()) return ifUnset();
  if (!wasUnset || (value->type & ir::kUnset) == 0) return ifSet();
  if (wasSet) return branch(a, a.same(value, a.unset()), ifUnset, ifSet);
  guard(a, a.same(value, a.unset()), Reason::Type);
  ifUnset();
}

void goTo(Assembler& a, Activation& frame, Site* destination) {
  if (a.isReached()) frame.arriving[destination].push_back(std::move(a.path));
  a.path = {};
}

void merge(Assembler& a, std::vector<Path>& paths) {
  const auto all = [&](auto holds) { return std::all_of(paths.begin(), paths.end(), holds); };
  Path merged = paths[0];
  assert(all([&](const Path& path) { return path.registers.size() == merged.registers.size(); }));
  std::vector<size_t> differing;
  for (size_t place = 0; place < merged.registers.size(); ++place) {
    if (!all([&](const Path& path) { return path.registers[place] == merged.registers[place]; })) {
      differing.push_back(place);
    }
  }
  // Paths without effects can still fall back to the checkpoint from before they parted.
  merged.needsCheckpoint = !all([&](const Path& path) {
    return path.checkpoint == merged.checkpoint && !path.needsCheckpoint;
  });
  std::erase_if(merged.unchecked, [&](const auto& each) {
    return merged.needsCheckpoint || !all([&](const Path& path) {
             return std::find(path.unchecked.begin(), path.unchecked.end(), each) !=
                    path.unchecked.end();
           });
  });
  if (merged.needsCheckpoint) merged.checkpoint = nullptr;
  if (!all([&](const Path& path) { return path.epoch == merged.epoch; }))
    merged.epoch = a.newEpoch();

  for (Path& path : paths) {
    a.path = std::move(path);
    for (const auto& kept : merged.unchecked) a.path.dropExpectation(kept.first);
    checkExpectations(a);
    for (const size_t place : differing) {
      Node*& value = a.path.registers[place];
      value = value != nullptr ? a.real(value) : a.unset();
    }
    merged.facts.intersect(a.path.facts);
    a.end(ir::Op::Jump);
    path = std::move(a.path);
  }

  merged.block = a.graph.addBlock();
  for (Path& path : paths) {
    path.block->successors.push_back(merged.block);
    merged.block->predecessors.push_back(path.block);
  }
  for (const size_t place : differing) {
    Node* phi = merged.registers[place] = a.graph.make(ir::Op::Phi, Rep::Word, 0);
    for (const Path& path : paths)
      phi->type |= phi->inputs.emplace_back(path.registers[place])->type;
    phi->block = merged.block;
    merged.block->phis.push_back(phi);
  }
  a.path = std::move(merged);
}

void arrive(Assembler& a) {
  auto paths = a.frame->arriving.extract(a.frame->at);
  if (paths.empty()) return;
  for (Path& path : paths.mapped()) {
    for (uint32_t place = a.frame->chunk->variables; place < a.frame->chunk->registerCount;
         ++place) {
      if (!isLiveBefore(*a.frame->chunk, a.site(), place))
        path.registers[a.frame->base + place] = nullptr;
    }
  }
  if (paths.mapped().size() == 1) {
    a.path = std::move(paths.mapped()[0]);
  } else {
    merge(a, paths.mapped());
  }
}

}  // namespace io::builder
