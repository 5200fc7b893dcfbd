#include "interp/chunk.h"

#include <algorithm>

#include "interp/tier.h"

namespace io {
namespace {

// Marks the cache entries that depend on name, or all if it is null, as out of date.
void dropEntries(State& state, Chunk& chunk, const Symbol* name) {
  const bool dropsAll =
      name == nullptr || name == state.names.forward || name == state.names.updateSlot;
  const auto drop = [&](Site& site) {
    for (CacheEntry& entry : site.cache) {
      if (!dropsAll && entry.message->name != name && entry.name != name) continue;
      entry.shape = nullptr;
      if (entry.kind == CacheEntry::Kind::Constant)
        entry.value = Value();  // or it would stay alive
    }
  };
  for (Site& site : chunk.sites) drop(site);
  for (Site* site : chunk.namedSites) drop(*site);
}

// Locals that gain an unforeseen name matter only if the chunk took that name for someone else's.
bool noteLocalsChange(Chunk& chunk, Symbol* name) {
  const bool matters =
      name == nullptr ||
      std::any_of(chunk.assumptions.begin(), chunk.assumptions.end(),
                  [&](const Assumption& assumption) {
                    return assumption.name == name && assumption.shape == chunk.layout->shape;
                  });
  if (matters && chunk.code != nullptr) {
    MethodCode& method = *chunk.code->compiled;
    ++method.surprises;
    if (name != nullptr) method.lateVariables.push_back(name);
  }
  return matters;
}

}  // namespace

bool Assumption::holds(State& state) const {
  const Found found = lookupInherited(state, *shape, name);
  return found.cacheable && found.value == value &&
         (value.as<Primitive>() == nullptr || value.object()->isActivatable());
}

bool Chunk::notify(State& state, Change change) {
  if (isInvalid) return false;
  bool breaks = change.kind == Change::Kind::Message || state.sendObserver != nullptr;
  bool staysOnWatch = change.kind != Change::Kind::Slot;
  if (change.kind == Change::Kind::Locals) {
    breaks = noteLocalsChange(*this, change.name);
  } else if (!breaks) {
    for (const Assumption& assumption : assumptions) {
      if (change.name != nullptr && change.name != assumption.name) continue;
      staysOnWatch = true;
      breaks = breaks || !assumption.holds(state);
    }
    dropEntries(state, *this, change.name);
  }
  if (breaks) invalidate(state);
  return staysOnWatch && !breaks;
}

void Chunk::invalidate(State& state) {
  isInvalid = true;
  compiledEntry = nullptr;
  dropEntries(state, *this, nullptr);
  invalidation.fire(state, {Change::Kind::Message});
  if (code != nullptr) {
    code->compiled->chunk = nullptr;
    code->compiledLayout = nullptr;
    code->entry = compileAndEnter;
  }
}

}  // namespace io
