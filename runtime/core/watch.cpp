#include "runtime/core/watch.h"

#include <algorithm>

#include "runtime/core/sequence.h"

namespace io {

WeakCell* Dependent::weakSelf() {
  if (weakSelf_ == nullptr) weakSelf_ = WeakCell::to(this);
  return weakSelf_;
}

void Watch::add(Dependent& dependent) {
  WeakCell* cell = dependent.weakSelf();
  if (!dependents_.empty() && dependents_.back() == cell) return;
  if (dependents_.size() == dependents_.capacity() && dependents_.size() >= 8) {
    std::sort(dependents_.begin(), dependents_.end());
    dependents_.erase(std::unique(dependents_.begin(), dependents_.end()), dependents_.end());
    std::erase_if(dependents_, [](const WeakCell* each) { return each->get() == nullptr; });
    // Room for as many again keeps this tidying amortised.
    dependents_.reserve(dependents_.size() * 2);
  }
  dependents_.push_back(cell);
}

void Watch::fire(State& state, Change change) {
  if (dependents_.empty()) return;
  // A dependent may add itself, or fire this watch again, while it is being told.
  GcVector<WeakCell*> told;
  told.swap(dependents_);
  for (WeakCell* cell : told) {
    auto* dependent = static_cast<Dependent*>(cell->get());
    if (dependent != nullptr && dependent->notify(state, change)) dependents_.push_back(cell);
  }
}

void watchName(Symbol* name, Dependent& dependent) {
  if (name->watch == nullptr) name->watch = gcNew<Watch>();
  name->watch->add(dependent);
}

}  // namespace io
