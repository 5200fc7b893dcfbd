#include "runtime/eval/effect_check.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>

#include "runtime/core/list.h"
#include "runtime/core/map.h"

#ifndef NDEBUG

namespace io {
namespace {

// Longer contents are sampled at both ends, so that a check takes constant time.
constexpr size_t kMostBytesRead = 128;

uint64_t mixed(uint64_t digest, const void* start, size_t size) {
  const auto* bytes = static_cast<const uint8_t*>(start);
  digest += size;
  for (size_t index = 0; index < std::min(size, kMostBytesRead); ++index) {
    digest = (digest * 31 + bytes[index]) * 31 + bytes[size - 1 - index];
  }
  return digest;
}

uint64_t digestOf(Value value, uint8_t parts) {
  if (value.isNumber()) return 0;
  const Object& object = *value.object();
  uint64_t digest = 0;
  if ((parts & Effects::kSlots) != 0 && object.shape->count != 0) {
    digest = mixed(digest, object.slots, object.shape->count * sizeof(Value));
  }
  if (const auto* list = value.as<List>(); list != nullptr && (parts & Effects::kLists) != 0) {
    digest = mixed(digest, list->items, list->size * sizeof(Value));
  }
  if (const auto* map = value.as<Map>(); map != nullptr && (parts & Effects::kMaps) != 0) {
    digest = mixed(digest + map->size, map->entries, map->used * sizeof(Map::Entry));
  }
  if (const auto* text = value.as<Sequence>();
      text != nullptr && (parts & Effects::kSequences) != 0) {
    digest = mixed(digest + static_cast<uint64_t>(text->itemType), text->data, text->sizeInBytes());
  }
  return digest;
}

uint64_t digestOf(const Invocation& call, uint8_t parts) {
  uint64_t digest = digestOf(call.self, parts);
  for (const Value argument : call.evaluated) digest = digest * 31 + digestOf(argument, parts);
  return digest;
}

bool hasType(const Invocation& call, Value result, ValueType declared) {
  switch (declared.kind) {
    case ValueType::Kind::Number: return result.isNumber();
    case ValueType::Kind::Boolean:
      return result == call.state.trueValue || result == call.state.falseValue;
    case ValueType::Kind::Receiver: return result == call.self;
    case ValueType::Kind::Instance:
      return !result.isNumber() && result.object()->shape->type == declared.type;
    default: return true;
  }
}

}  // namespace

Value callCheckingEffects(const Primitive& primitive, const Invocation& call) {
  if (primitive.direct == nullptr) return {};
  const Effects effects = primitive.effects;
  const auto require = [&](bool holds, const char* what) {
    if (holds) return;
    std::fprintf(stderr, "io: %s %s %s, against its declaration\n", primitive.protoName,
                 primitive.signature, what);
    std::abort();
  };

  const uint64_t unwritten = digestOf(call, ~effects.writes);
  const uint64_t whole = digestOf(call, Effects::kAllParts);
  const EffectCounts before = effectCounts;
  const Value result =
      primitive.direct->boxed(call.state, call.self, call.evaluated.data(), call.evaluated.size());
  require(effects.raises || effectCounts.failures == before.failures, "raises");
  require(effects.allocates || !result.isSet() || effectCounts.allocations == before.allocations,
          "allocates");
  require(effectCounts.callbacks == before.callbacks, "calls back");
  require(digestOf(call, ~effects.writes) == unwritten, "writes");
  require(result.isSet() || digestOf(call, Effects::kAllParts) == whole,
          "writes and then declines");
  require(!result.isSet() || hasType(call, result, primitive.direct->result),
          "answers another type");
  return result;
}

}  // namespace io

#endif
