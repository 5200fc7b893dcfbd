#include "runtime/core/symbols.h"

#include <algorithm>

#include "runtime/core/hashing.h"
#include "runtime/core/slots.h"

namespace io {
namespace {

using Node = SymbolTable::Node;

Symbol* symbolOf(const Node& node) {
  return node.permanent != nullptr ? node.permanent : static_cast<Symbol*>(node.weak->get());
}

// Drops collected symbols, and leaves room for as many again as remain.
void rebuild(SymbolTable& table) {
  GcVector<Node*> live;
  for (Node* node : table.buckets) {
    for (; node != nullptr; node = node->next) {
      if (symbolOf(*node) != nullptr) live.push_back(node);
    }
  }
  table.count = live.size();
  table.buckets = GcVector<Node*>(std::bit_ceil(std::max<size_t>(2048, live.size() * 2)));
  for (Node* node : live) {
    node->next = std::exchange(table.buckets[node->hash & (table.buckets.size() - 1)], node);
  }
}

Symbol* makeSymbol(State& state, std::string_view utf8, uint32_t hash) {
  const bool isShort = utf8.size() < Sequence::kAlignment;
  auto* symbol = allocate<Symbol>(state, state.shapes.sequence, isShort ? utf8.size() + 1 : 0);
  char* text = isShort ? reinterpret_cast<char*>(symbol + 1) : gcArray<char>(utf8.size() + 1);
  std::copy(utf8.begin(), utf8.end(), text);
  text[utf8.size()] = '\0';
  if (isShort &&
      std::all_of(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0x80) == 0; })) {
    symbol->data = text;
    symbol->size = symbol->capacity = utf8.size();
  } else {
    static_cast<Sequence&>(*symbol) = *makeMutableText(state, utf8);
  }
  symbol->isImmutable = symbol->isInterned = true;
  symbol->text = {text, utf8.size()};
  symbol->textHash = hash;
  return symbol;
}

}  // namespace

Symbol* intern(State& state, std::string_view utf8) {
  SymbolTable& table = *state.symbols;
  const auto hash = static_cast<uint32_t>(hashBytes(utf8));
  for (Node* node = table.buckets[hash & (table.buckets.size() - 1)]; node != nullptr;
       node = node->next) {
    Symbol* symbol = node->hash == hash ? symbolOf(*node) : nullptr;
    if (symbol != nullptr && symbol->text == utf8) return symbol;
  }
  if (table.count >= table.buckets.size()) rebuild(table);
  Symbol* symbol = makeSymbol(state, utf8, hash);
  Node*& bucket = table.buckets[hash & (table.buckets.size() - 1)];
  bucket = new (state.heap.allocate(sizeof(Node)))
      Node{bucket, hash, table.isStartingUp ? symbol : nullptr,
           table.isStartingUp ? nullptr : WeakCell::to(symbol)};
  ++table.count;
  return symbol;
}

GcVector<Symbol*> allSymbols(State& state) {
  GcVector<Symbol*> symbols;
  symbols.reserve(state.symbols->count);
  for (const Node* node : state.symbols->buckets) {
    for (; node != nullptr; node = node->next) {
      if (Symbol* symbol = symbolOf(*node)) symbols.push_back(symbol);
    }
  }
  return symbols;
}

}  // namespace io
