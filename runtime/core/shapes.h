// How objects move between shapes. For the slot operations, and for the tiers that cache them.
#pragma once

#include "runtime/core/state.h"

namespace io {

// Where a shared shape leads when name is added, or null if the object needs a shape of its own.
Shape* shapeWith(Shape& shape, Symbol* name);
// The shared shape without slots for these protos, or null likewise.
Shape* sharedRoot(State& state, const Type& type, uint8_t flags, std::span<Object* const> protos);
// A shared shape without slots that differs from shape in its flags only.
Shape* withFlags(Shape& shape, uint8_t flags);

// A fresh owned shape that describes the same slots.
Shape* ownedCopy(const Shape& shape);
// Gives the object a shape of its own, if it has none.
Shape& ownShape(State& state, Object& object);
// Does that, and makes every later change of its protos or flags fire State::everything.
Shape& watchObject(State& state, Object& object);
// Adds name to an owned shape and answers its index.
uint32_t appendName(Shape& owned, Symbol* name);
// Drops the entries of removed slots once they outnumber the others. Answers whether it did.
bool noteRemoval(Object& object);

// Ends the shortcuts of kProtoInObject and kIsInlineProto, before the object changes.
void spellOutProto(State& state, Object& object);

// Moves the object's slots to storage of the given capacity.
void growSlots(State& state, Object& object, uint32_t capacity);

// What a proto remembers of its clones.
Shape*& cachedCloneShape(Shape& owned);

}  // namespace io
