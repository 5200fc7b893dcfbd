#include "interp/inline_cache.h"

#include <algorithm>
#include <bit>

namespace io {
namespace {

constexpr size_t kMostUnindexed = 3;
constexpr size_t kMostSpreadOut = 64;
// Entries that are out of date still tell the JIT what the site has seen.
constexpr size_t kMostOutOfDate = 16;

bool callTheSame(const CacheEntry& first, const CacheEntry& second) {
  return first.kind == second.kind && first.value == second.value &&
         first.slotContext == second.slotContext && first.takesArguments == second.takesArguments &&
         first.acceptsReceiver == second.acceptsReceiver &&
         // A primitive's inline code goes by the type, and tells a number from a clone of Number.
         (first.kind == CacheEntry::Kind::Method ||
          (first.seenShape->type == second.seenShape->type &&
           first.seenShape->type != &NumberObject::type));
}

}  // namespace

bool InlineCache::add(CacheEntry& entry) {
  assert(first_ != nullptr && find(entry.shape) == nullptr);
  if (entry.kind == CacheEntry::Kind::Method || entry.kind == CacheEntry::Kind::Primitive) {
    entry.representative = &entry;
    for (const CacheEntry& other : *this) {
      if (callTheSame(entry, other)) entry.representative = other.representative;
    }
  }
  size_t count = 1;
  CacheEntry** link = &first_;
  while ((*link)->next != nullptr) {
    CacheEntry& other = **link;
    const bool isReplaced = other.seenShape == entry.seenShape;
    if (isReplaced) entry.profile.hops |= other.profile.hops;
    if (isReplaced || (other.shape == nullptr && count >= kMostOutOfDate)) {
      *link = other.next;
    } else {
      ++count;
      link = &other.next;
    }
  }
  entry.next = std::exchange(*link, &entry);

  const bool hasRoom = count <= kMostEntries;
  if (!hasRoom) {
    // A pending call may hold one of these, and nothing would tell it of a change any more.
    for (; first_ != &entry; first_ = first_->next) first_->shape = nullptr;
  }
  buildIndex(hasRoom ? count : 1);
  return hasRoom;
}

void InlineCache::buildIndex(size_t count) {
  if (count <= kMostUnindexed) {
    index_ = nullptr;
    return;
  }
  // A site that sees many shapes sees them in no order, so every collision is a mispredicted
  // branch. With this much room, a few tries find a multiplier that gives none.
  const size_t size = std::bit_ceil(std::clamp(count * count / 3, count * 4, kMostEntries * 4));
  if (index_ == nullptr || index_->mask != size - 1)
    index_ = gcNew<Index>(0x9E3779B97F4A7C15, size - 1, gcArray<CacheEntry*>(size));
  const int tries = count <= kMostSpreadOut ? 16 : 1;
  for (int tried = 1; fillIndex() != 0 && tried < tries; ++tried)
    index_->multiplier = index_->multiplier * 6364136223846793005U + 2;
}

size_t InlineCache::fillIndex() {
  std::fill_n(index_->entries, index_->mask + 1, nullptr);
  size_t displaced = 0;
  for (CacheEntry& entry : *this) {
    size_t place = index_->home(entry.seenShape);
    displaced += index_->entries[place] != nullptr ? 1 : 0;
    while (index_->entries[place] != nullptr) place = (place + 1) & index_->mask;
    index_->entries[place] = &entry;
  }
  return displaced;
}

}  // namespace io
