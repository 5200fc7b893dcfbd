#include "runtime/library/collections/value_set.h"

#include "runtime/core/hashing.h"
#include "runtime/library/collections/collections.h"

namespace io {
namespace {

uint64_t mix(uint64_t bits) {
  bits = (bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15;
  return bits ^ (bits >> 32);
}

}  // namespace

ValueSet::ValueSet(State& state, const List& members) : state_(state) {
  for (size_t i = 0; i < members.size; ++i) add(members.items[i]);
}

// Looks only a few levels into collections, which may be cyclic.
uint64_t ValueSet::hashOf(Value value, int levels) const {
  value = plainNumberFor(checked(resolve(state_, value)));
  if (value.isNumber()) return hashWord(Value(value.number() + 0.0).bits());  // -0 becomes 0
  if (const auto* sequence = value.as<Sequence>()) return sequence->hash();
  if (const auto* list = value.as<List>()) {
    uint64_t hash = list->size;
    for (size_t i = 0; levels > 0 && i < list->size; ++i) {
      hash = mix(hash + hashOfPart(list->items[i], levels - 1));
    }
    return hash;
  }
  if (const auto* map = value.as<Map>()) {
    uint64_t hash = map->size;
    for (size_t i = 0; levels > 0 && i < map->used; ++i) {
      const Map::Entry entry = map->entries[i];
      if (entry.key != nullptr)
        hash += mix(entry.key->hash() + hashOfPart(entry.value, levels - 1));
    }
    return hash;
  }
  const bool comparesByIdentity = value.object()->shape->type->compare == nullptr;
  return comparesByIdentity ? mix(value.bits()) : 0;
}

// Many members may share one large part, or be parts of each other, so each is hashed once.
uint64_t ValueSet::hashOfPart(Value part, int levels) const {
  constexpr size_t kLargestUnrecorded = 32;
  if (levels == 0) return hashOf(part, levels);
  const auto* list = part.as<List>();
  const auto* map = part.as<Map>();
  const size_t size = list != nullptr ? list->size : map != nullptr ? map->size : 0;
  if (size <= kLargestUnrecorded) return hashOf(part, levels);
  if (largeParts_ == nullptr) largeParts_ = gcNew<Hashes>();
  const auto known = largeParts_->find(part.object());
  if (known != largeParts_->end()) return known->second;
  const uint64_t hash = hashOf(part, levels);
  largeParts_->emplace(part.object(), hash);
  return hash;
}

const ValueSet::Member* ValueSet::find(Value value, uint64_t hash) const {
  if (table_.empty()) return nullptr;
  for (size_t probe = hash;; ++probe) {
    const Member& member = table_[probe & (table_.size() - 1)];
    if (!member.value.isSet()) return nullptr;
    if (member.hash == hash && areEqual(state_, member.value, value)) return &member;
  }
}

void ValueSet::store(const Member& member) {
  size_t probe = member.hash;
  while (table_[probe & (table_.size() - 1)].value.isSet()) ++probe;
  table_[probe & (table_.size() - 1)] = member;
}

size_t ValueSet::add(Value value) {
  // NaN equals nothing, so storing it would only lengthen the probes.
  if (value.isNumber() && value.number() != value.number()) return size_++;
  const uint64_t hash = hashOf(value);
  if (const Member* member = find(value, hash)) return member->place;
  if (size_ * 2 >= table_.size()) {
    const size_t capacity = std::bit_ceil(size_ * 2 + 16);
    for (const Member& member : std::exchange(table_, {gcArray<Member>(capacity), capacity})) {
      if (member.value.isSet()) store(member);
    }
  }
  store({value, hash, size_});
  return size_++;
}

}  // namespace io
