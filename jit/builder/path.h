// What the builder knows on one way through the code.
#pragma once

#include <vector>

#include "interp/site.h"
#include "jit/ir/ir.h"

namespace io::builder {

using ir::Node;
using ir::Reason;
using ir::Rep;
using Nodes = std::vector<Node*>;

// What is known of a value.
struct Fact {
  Node* value;
  Node* same = nullptr;    // the constant that it equals, or the number unboxed from it
  Shape* shape = nullptr;  // that it had when last seen
  Node* anchor = nullptr;  // proves that it still has; or null
};

// The most recent facts. Forgetting one costs only a further guard.
class Facts {
public:
  Fact* find(const Node* value);
  // Finds or adds. The reference is stale after the next call.
  Fact& learn(Node* value);
  // The most precise node that is known to hold the value.
  Node* refined(Node* value);
  // Keeps only what others know too.
  void intersect(Facts& others);

  auto begin() { return facts_.begin(); }
  auto end() { return facts_.end(); }

private:
  std::vector<Fact> facts_;
};

// One way that control has come to the point being built.
struct Path {
  void dropExpectation(const Node* value) {
    std::erase_if(unchecked, [&](const auto& each) { return each.first == value; });
  }

  ir::Block* block = nullptr;  // null: there is none
  Nodes registers;             // of all activations; null if dead
  Facts facts;
  // Values that must not be activatable. A later guard often proves that, so the check waits.
  std::vector<std::pair<Node*, Site*>> unchecked;
  Node* checkpoint = nullptr;
  bool needsCheckpoint = true;
  bool hasCheckedStopStatus = false;  // of the frames that a stop is leaving
  uint32_t epoch = 0;                 // changes whenever shapes may have
};

}  // namespace io::builder
