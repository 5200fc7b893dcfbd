// A List is an array of values with spare room at both ends, so that it also serves as a queue.
// Invariant: the cells outside items[0, size) are unset, or they would keep dead values alive.
#pragma once

#include "runtime/core/state.h"

namespace io {

struct List : Object {
  static const Type type;
  static constexpr size_t kMaxSize = INT32_MAX;

  // Stale once Io code has run: that may change the list.
  [[nodiscard]] std::span<Value> values() const { return {items, size}; }

  void append(State& state, Value item) {
    if (size == capacity) reserve(state, size + 1);
    items[size++] = item;
  }
  // Indexes are valid. Both move the shorter side, so the first and last places are O(1).
  void insert(State& state, size_t index, Value item);
  Value removeAt(size_t index);
  // Room for count items. Grows geometrically; fails above kMaxSize.
  void reserve(State& state, size_t count);
  // Cuts, or pads with nil.
  void resize(State& state, size_t count);

  Value* items = nullptr;
  size_t size = 0;
  size_t capacity = 0;   // counted from items
  size_t frontRoom = 0;  // cells before items
};

// shape defaults to a clone of List.
List* makeListWithRoom(State& state, size_t room, Shape* shape = nullptr);
List* makeList(State& state, std::span<const Value> items = {}, Shape* shape = nullptr);

}  // namespace io
