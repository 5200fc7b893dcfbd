#include "jit/builder/path.h"

#include <algorithm>

namespace io::builder {

Fact* Facts::find(const Node* value) {
  const auto found = std::find_if(facts_.rbegin(), facts_.rend(),
                                  [&](const Fact& fact) { return fact.value == value; });
  return found != facts_.rend() ? &*found : nullptr;
}

Fact& Facts::learn(Node* value) {
  constexpr size_t kMostFacts = 96;
  if (Fact* fact = find(value)) return *fact;
  if (facts_.size() == kMostFacts) facts_.erase(facts_.begin());
  return facts_.emplace_back(Fact{value});
}

Node* Facts::refined(Node* value) {
  const Fact* fact = find(value);
  return fact != nullptr && fact->same != nullptr ? fact->same : value;
}

void Facts::intersect(Facts& others) {
  for (Fact& fact : facts_) {
    const Fact* other = others.find(fact.value);
    if (other == nullptr || other->same != fact.same) fact.same = nullptr;
    if (other == nullptr || other->shape != fact.shape) fact.shape = nullptr;
    if (fact.shape == nullptr || other->anchor != fact.anchor) fact.anchor = nullptr;
  }
  std::erase_if(facts_,
                [](const Fact& fact) { return fact.same == nullptr && fact.shape == nullptr; });
}

}  // namespace io::builder
