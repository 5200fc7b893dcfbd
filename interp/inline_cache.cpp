#include "interp/inline_cache.h"

#include <bit>

namespace io {
namespace {

constexpr size_t kMostUnindexed = 4;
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
  const size_t size = std::bit_ceil(count * 6);
  if (index_ == nullptr || index_->mask != size - 1)
    index_ = gcNew<Index>(size - 1, gcArray<CacheEntry*>(size));
  std::fill_n(index_->entries, size, nullptr);
  for (CacheEntry& entry : *this) {
    size_t place = index_->home(entry.seenShape);
    while (index_->entries[place] != nullptr) place = (place + 1) & index_->mask;
    index_->entries[place] = &entry;
  }
}

}  // namespace io
