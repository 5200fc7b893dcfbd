// The parts of IoState.h that make, read and change values. None runs Io code.
#include <cstring>

#include "runtime/api/handles.h"
#include "runtime/core/compare.h"
#include "runtime/core/list.h"
#include "runtime/core/map.h"
#include "runtime/library/vector/vector.h"

using namespace io;

namespace {

// Unset for a null handle.
Value contentOf(IoObject* handle) {
  adoptThread();
  return handle != nullptr ? peek(handle->value) : Value();
}

template <class Make>
IoObject* make(IoState* host, Make value) {
  return guarded(*host, [&] { return host->handleFor(value(*host->state)); });
}

// A handle for what read answers, or null if that is unset.
template <class Read>
IoObject* find(IoObject* container, Read read) {
  IoState& host = *container->owner;
  return guarded(host, [&] {
    const Value found = read(*host.state);
    return found.isSet() ? host.handleFor(found) : nullptr;
  });
}

// Applies edit to the container, which must be a T, and to the item.
template <class T, class Edit>
void change(IoObject* container, IoObject* item, Edit edit) {
  if (container == nullptr) return;
  IoState& host = *container->owner;
  guarded(host, [&] {
    T* object = contentOf(container).as<T>();
    if (object == nullptr) {
      fail({"expected a ", T::type.name, ", not a '", IoObject_name(container), "'"});
    }
    edit(*host.state, *object, host.valueOf(item));
  });
}

}  // namespace

void IoState_argc_argv_(IoState* state, int count, const char* const* words) {
  guarded(*state, [&] {
    State& owner = *state->state;
    List* list = makeList(owner);
    for (int i = 0; i < count; ++i) list->append(owner, makeText(owner, requiredText(words[i])));
    setSlot(owner, slotValue(owner, owner.protos.core, "System"), "args", list);
  });
}

IoObject* IoState_lobby(IoState* state) {
  return make(state, [](State& owner) { return owner.lobby; });
}

IoObject* IoState_nil(IoState* state) { return &state->nil; }

IoObject* IoState_boolean_(IoState* state, int condition) {
  return condition != 0 ? &state->trueValue : &state->falseValue;
}

IoObject* IoObject_new(IoState* state) {
  return make(state, [](State& owner) { return makeObject(owner); });
}

IoState* IoObject_state(IoObject* value) { return value != nullptr ? value->owner : nullptr; }

char* IoObject_name(IoObject* value) {
  // The guide's signature lacks the const.
  if (value == nullptr) return const_cast<char*>("nil");
  return guarded(*value->owner, [&] {
    struct Names {
      Map* kept;  // the symbol table would let them go
    };
    State& state = *value->owner->state;
    Symbol* name = intern(state, typeNameOf(state, contentOf(value)));
    Map*& kept = state.extension<Names>().kept;
    if (kept == nullptr) kept = makeMap(state);
    kept->put(state, *name, name);
    return const_cast<char*>(name->text.data());
  });
}

int IoObject_isIdenticalTo_(IoObject* value, IoObject* other) {
  if (value == nullptr || other == nullptr) return ISNIL(value) && ISNIL(other);
  const Value left = contentOf(value);
  const Value right = contentOf(other);
  if (value->owner != other->owner) return 0;
  if (isForwarder(left) || isForwarder(right)) return left == right;
  return guarded(*value->owner, [&] { return identical(*value->owner->state, left, right); });
}

IoObject* IoObject_getSlot_(IoObject* object, const char* name) {
  if (object == nullptr) return nullptr;
  return find(object, [&](State& state) {
    return lookup(state, object->value, intern(state, requiredText(name))).value;
  });
}

void IoObject_setSlot_to_(IoObject* object, const char* name, IoObject* value) {
  if (object == nullptr) return;
  IoState& host = *object->owner;
  guarded(host, [&] {
    if (isForwarder(contentOf(object))) fail("a future that has no value yet has no slots");
    setSlot(*host.state, object->value, requiredText(name), host.valueOf(value));
  });
}

IoKind IoObject_kind(IoObject* value) {
  const Value content = contentOf(value);
  if (value == nullptr || content == value->owner->nil.value) return IO_KIND_NIL;
  if (content == value->owner->trueValue.value) return IO_KIND_TRUE;
  if (content == value->owner->falseValue.value) return IO_KIND_FALSE;
  if (content.isNumber() || content.as<NumberObject>() != nullptr) return IO_KIND_NUMBER;
  if (content.as<Sequence>() != nullptr) return IO_KIND_SEQ;
  if (content.as<List>() != nullptr) return IO_KIND_LIST;
  if (content.as<Map>() != nullptr) return IO_KIND_MAP;
  return content.as<Block>() != nullptr ? IO_KIND_BLOCK : IO_KIND_OTHER;
}

IoObject* IoNumber_newWithDouble_(IoState* state, double number) {
  return make(state, [&](State&) { return Value(number); });
}

double IoNumber_asDouble(IoObject* number) {
  const Value content = contentOf(number);
  return content.isNumber() ? content.number() : 0;
}

float IoNumber_asFloat(IoObject* number) { return static_cast<float>(IoNumber_asDouble(number)); }

IoObject* IoSeq_newWithCString_(IoState* state, const char* text) {
  return make(state, [&](State& owner) { return makeText(owner, requiredText(text)); });
}

IoObject* IoSeq_newWithData_length_(IoState* state, const void* bytes, size_t size) {
  return make(state, [&](State& owner) {
    const char* start = static_cast<const char*>(bytes);
    return makeBytes(
        owner, start == nullptr && size != 0 ? requiredText(start) : std::string_view(start, size));
  });
}

IoObject* IoSeq_newFloatArrayOfSize_(IoState* state, size_t count) {
  return make(state, [&](State& owner) {
    Sequence* vector = vectors::makeVector(owner, ItemType::Float32, count);
    std::memset(vector->data, 0, vector->sizeInBytes());
    return vector;
  });
}

char* IoSeq_asCString(IoObject* sequence) {
  const auto* content = contentOf(sequence).as<Sequence>();
  if (content == nullptr) return nullptr;
  return guarded(*sequence->owner, [&] {
    const std::string_view text = content->utf8();
    if (sequence->text == nullptr || text.substr(0, text.find('\0')) != sequence->text) {
      sequence->text = terminatedCopy(text);
    }
    return sequence->text;
  });
}

size_t IoSeq_rawSize(IoObject* sequence) {
  const auto* content = contentOf(sequence).as<Sequence>();
  return content != nullptr ? content->size : 0;
}

size_t IoSeq_rawSizeInBytes(IoObject* sequence) {
  const auto* content = contentOf(sequence).as<Sequence>();
  return content != nullptr ? content->sizeInBytes() : 0;
}

const void* IoSeq_rawBytes(IoObject* sequence) {
  const auto* content = contentOf(sequence).as<Sequence>();
  return content != nullptr ? content->data : nullptr;
}

float* IoSeq_floatPointer(IoObject* vector) {
  const auto* content = contentOf(vector).as<Sequence>();
  const bool isVector =
      content != nullptr && !content->isImmutable && content->itemType == ItemType::Float32;
  return isVector ? content->items<float>() : nullptr;
}

IoObject* IoList_new(IoState* state) {
  return make(state, [](State& owner) { return makeList(owner); });
}

int IoList_rawSize(IoObject* list) {
  const auto* content = contentOf(list).as<List>();
  return content != nullptr ? static_cast<int>(content->size) : 0;
}

IoObject* IoList_rawAt_(IoObject* list, int index) {
  if (index < 0 || index >= IoList_rawSize(list)) return nullptr;
  return find(list, [&](State&) { return contentOf(list).as<List>()->items[index]; });
}

void IoList_rawAppend_(IoObject* list, IoObject* item) {
  change<List>(list, item, [](State& state, List& self, Value last) { self.append(state, last); });
}

IoObject* IoMap_new(IoState* state) {
  return make(state, [](State& owner) { return makeMap(owner); });
}

IoObject* IoMap_rawAt_(IoObject* map, const char* key) {
  const auto* content = contentOf(map).as<Map>();
  if (content == nullptr) return nullptr;
  return find(map, [&](State& state) { return content->at(*makeText(state, requiredText(key))); });
}

void IoMap_rawAt_put_(IoObject* map, const char* key, IoObject* value) {
  change<Map>(map, value, [&](State& state, Map& self, Value item) {
    self.put(state, *makeText(state, requiredText(key)), item);
  });
}
