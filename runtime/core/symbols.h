// The table of interned symbols.
#pragma once

#include "runtime/core/sequence.h"

namespace io {

struct SymbolTable {
  struct Node {
    Node* next;
    uint32_t hash;
    Symbol* permanent;  // those made at start-up are spared the cost of a weak reference
    WeakCell* weak;
  };

  GcVector<Node*> buckets = GcVector<Node*>(2048);
  size_t count = 0;
  bool isStartingUp = true;
};

}  // namespace io
