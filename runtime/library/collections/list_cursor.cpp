// ListCursor: a position in a List.
#include "runtime/library/collections/collections.h"

namespace io {

void installListCursor(State& state) {
  Object* object = makeObject(state);
  Proto cursor(state, "List ListCursor", *object);
  cursor.describe("A position in a List. It sees the list's changes.");
  cursor.defineValue("type", nullptr, intern(state, "ListCursor"));
  cursor.defineProperty("collection", "The List.", state.nil);
  cursor.defineProperty("index", "The position, from 0.", Value(0));
  cursor.defineMethod("value", "The item at the position, or nil.", "collection at(index)");
  cursor.defineMethod("next", "Moves forward and answers true; at the last item, answers false.",
                      R"(
    last := (collection size - 1) max(0)
    moves := index < last
    self index := if(moves, index + 1, last)
    moves)");
  cursor.defineMethod("previous", "Moves back and answers true; at the first item, answers false.",
                      R"(
    moves := index > 0
    self index := if(moves, index - 1, 0)
    moves)");
  cursor.defineMethod("insert(item)", "Inserts item into the list at the position.",
                      R"(collection atInsert(index, getSlot("item")))");
  cursor.defineMethod("remove", "Removes the item at the position from the list, and returns it.",
                      "collection removeAt(index)");

  Proto list(state, "List");
  list.defineValue("ListCursor", "The proto of cursors.", object);
  list.defineMethod("cursor", "A new ListCursor at the first item.",
                    "ListCursor clone setCollection(self)");
}

}  // namespace io
