#include "jit/compiled_code.h"

#include <algorithm>

#include "interp/interpreter.h"
#include "runtime/core/shapes.h"

namespace io {
namespace {

constexpr uint8_t kMostEdits = 2;

bool doTheSame(const CacheEntry* first, const CacheEntry* second) {
  if (first == nullptr || second == nullptr) return first == second;
  return first->kind == second->kind && first->value == second->value &&
         first->index == second->index && first->slotContext == second->slotContext &&
         first->newShape == second->newShape && first->updates == second->updates &&
         first->isForwarded == second->isForwarded && doTheSame(first->store, second->store);
}

bool stillHolds(State& state, const CompiledCode::SendFact& fact) {
  Shape& shape = *fact.entry->seenShape;
  return (fact.object == nullptr || fact.object->shape == &shape) &&
         doTheSame(fact.entry, resolveSend(state, *fact.send, shape, fact.object).entry);
}

bool survives(State& state, const CompiledCode& code, Change change) {
  if (change.kind != Change::Kind::Slot && change.kind != Change::Kind::Everything) return false;
  const auto isConcerned = [&](const GcVector<Symbol*>& names) {
    return change.name == nullptr ||
           std::find(names.begin(), names.end(), change.name) != names.end();
  };
  const auto all = [](const auto& facts, auto holds) {
    return std::all_of(facts.begin(), facts.end(), holds);
  };
  return state.sendObserver == nullptr && state.keepsSenders == code.keepsSenders &&
         all(code.ancestries,
             [&](const CompiledCode::AncestryFact& fact) {
               return change.name != nullptr ||
                      hasAncestor(state, *fact.shape, *fact.ancestor) == fact.holds;
             }) &&
         all(code.shapes, [](const auto& fact) { return fact.first->shape == fact.second; }) &&
         all(code.pristineNames, [](const Symbol* name) { return !name->isRedefined; }) &&
         all(code.blocks,
             [](const CompiledCode::BlockFact& fact) {
               return fact.block->code == fact.code && fact.block->scope == fact.scope;
             }) &&
         all(code.sends, [&](const CompiledCode::SendFact& fact) {
           return !isConcerned(fact.names) || stillHolds(state, fact);
         });
}

}  // namespace

bool CompiledCode::notify(State& state, Change change) {
  if (isInvalid == 0 && !survives(state, *this, change)) invalidate();
  return isInvalid == 0;
}

void CompiledCode::retire() {
  assert(unit != nullptr);
  if (unit->code != this) return;
  unit->code = nullptr;
  unit->ticks = 0;
  Chunk& chunk = *unit->chunk;
  if (unit->isLoop() || chunk.isInvalid) return;
  chunk.compiledEntry = nullptr;
  if (chunk.code != nullptr) chunk.code->entry = interpret;
}

void CompiledCode::invalidate() {
  isInvalid = 1;
  retire();
  // The interpreter may have been handed these in a pending call.
  for (const SendFact& fact : sends) fact.entry->shape = nullptr;
}

CacheEntry* CompiledCode::assumeSend(State& state, const Instruction& send, Shape& shape,
                                     Object* object) {
  for (const SendFact& fact : sends) {
    if (fact.send == &send && fact.entry->seenShape == &shape) return fact.entry;
  }
  auto [entry, names] = resolveSend(state, send, shape, object);
  for (Symbol* name : names) watchName(name, *this);
  sends.push_back({&send, object, entry, std::move(names)});
  return entry;
}

Shape& CompiledCode::assumeShape(State& state, Object& object) {
  const std::pair fact(&object, &watchObject(state, object));
  if (std::find(shapes.begin(), shapes.end(), fact) == shapes.end()) shapes.push_back(fact);
  return *fact.second;
}

bool CompiledCode::assumeAncestry(Shape& shape, Object& ancestor) {
  return ancestries.emplace_back(&shape, &ancestor, hasAncestor(*state, shape, ancestor)).holds;
}

void CompiledCode::assumeBlock(Block& block) {
  block.isCached = true;
  blocks.push_back({&block, block.code, block.scope});
}

void CompiledCode::assumeNotRedefined(Symbol* name) {
  if (std::find(pristineNames.begin(), pristineNames.end(), name) != pristineNames.end()) return;
  pristineNames.push_back(name);
  watchName(name, *this);
}

bool CompiledCode::assumeUnedited(Message& message) {
  if (message.edits >= kMostEdits) return false;
  if (message.watch == nullptr) message.watch = gcNew<Watch>();
  keep(&message)->watch->add(*this);
  return true;
}

void CompiledCode::assumeValid(Chunk& chunk) { keep(&chunk)->invalidation.add(*this); }

}  // namespace io
