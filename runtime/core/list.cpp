#include "runtime/core/list.h"

#include <algorithm>

#include "runtime/core/container_order.h"
#include "runtime/core/failure.h"

namespace io {
namespace {

void relocate(State& state, List& list, size_t frontRoom, size_t capacity) {
  auto* cells = static_cast<Value*>(state.heap.allocate((frontRoom + capacity) * sizeof(Value)));
  std::copy_n(list.items, list.size, cells + frontRoom);

  list.items = cells + frontRoom;
  list.frontRoom = frontRoom;
  list.capacity = capacity;
}

}  // namespace

const Type List::type{"List",
                      [](State& state, const Object& source) -> Object* {
                        return makeList(state, static_cast<const List&>(source).values());
                      },
                      compareContainers};

void List::reserve(State& state, size_t count) {
  if (count <= capacity) return;
  if (count > kMaxSize) fail("List is too large");
  relocate(state, *this, 0, std::clamp(size * 2, std::max<size_t>(count, 4), kMaxSize));
}

void List::resize(State& state, size_t count) {
  reserve(state, count);
  if (count > size) {
    std::fill(items + size, items + count, state.nil);
  } else {
    std::fill(items + count, items + size, Value());
  }
  size = count;
}

void List::insert(State& state, size_t index, Value item) {
  assert(index <= size && item.isSet());
  if (index * 2 >= size) {
    reserve(state, size + 1);
    std::copy_backward(items + index, items + size, items + size + 1);
  } else {
    if (size == kMaxSize) fail("List is too large");
    if (frontRoom == 0) relocate(state, *this, size / 2 + 2, size + size / 2);
    --items;
    --frontRoom;
    ++capacity;
    std::copy_n(items + 1, index, items);
  }
  items[index] = item;
  ++size;
}

Value List::removeAt(size_t index) {
  assert(index < size);
  const Value item = items[index];
  --size;
  if (index * 2 >= size) {
    std::copy(items + index + 1, items + size + 1, items + index);
    items[size] = Value();
  } else {
    std::copy_backward(items, items + index, items + index + 1);
    *items++ = Value();
    ++frontRoom;
    --capacity;
  }
  return item;
}

List* makeListWithRoom(State& state, size_t room, Shape* shape) {
  // A short list's items follow it in one allocation. Their count is even, which fills a granule.
  constexpr size_t kMostInline = 8;
  room += room % 2;
  const size_t inlineCount = room <= kMostInline ? room : 0;
  auto* list = allocate<List>(state, shape != nullptr ? shape : state.shapes.list,
                              inlineCount * sizeof(Value));
  if (inlineCount != 0) {
    list->items = reinterpret_cast<Value*>(list + 1);
    list->capacity = inlineCount;
  } else if (room != 0) {
    relocate(state, *list, 0, room);
  }
  return list;
}

List* makeList(State& state, std::span<const Value> items, Shape* shape) {
  List* list = makeListWithRoom(state, items.size(), shape);
  for (const Value item : items) list->items[list->size++] = item;
  return list;
}

}  // namespace io
