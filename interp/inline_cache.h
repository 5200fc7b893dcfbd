// Inline caches. A CacheEntry says what one send does for receivers of one shape.
//
// Invariant: an entry whose shape is set is right. The chunk watches every name that its entries
// depend on, and clears their shape when one changes.
//
// A Locals passes most messages on to its self. That is an entry too, after which the same cache is
// searched again for the new receiver.
#pragma once

#include <cassert>
#include <iterator>

#include "interp/profile.h"
#include "runtime/eval/primitive.h"

namespace io {

struct CacheEntry : CallOrigin {
  enum class Kind : uint8_t {
    // These find a value, which is activated if it is activatable.
    OwnSlot,   // at index
    HeldSlot,  // at index in slotContext
    Constant,  // value
    Variable,  // at index; if it is unset, as ToSelf
    ToSelf,
    // These call value.
    Method,
    Primitive,
    Setter,  // by doing store
    Clone,   // a new object of newShape, then init if there is one
    CallBlock,
    // These assign the slot called name. The receiver is its owner.
    StoreSlot,      // at index
    AddSlot,        // at index, moving to newShape
    StoreVariable,  // at index; `=` goes to self if it is unset
    StoreSlowly,
    Uncached,  // perform the message
  };

  [[nodiscard]] bool stores() const {
    return kind == Kind::StoreSlot || kind == Kind::AddSlot || kind == Kind::StoreVariable ||
           kind == Kind::StoreSlowly;
  }
  [[nodiscard]] const Primitive& primitive() const {
    assert(value.as<Primitive>() != nullptr);
    return static_cast<const Primitive&>(*value.object());
  }

  Shape* shape = nullptr;  // null once the entry is out of date
  CacheEntry* next = nullptr;
  Kind kind = Kind::Uncached;
  Intrinsic intrinsic = Intrinsic::None;  // of a primitive that accepts this shape
  bool acceptsReceiver = false;           // it is such a primitive
  bool takesArguments = false;            // the callee would evaluate all the arguments that matter
  bool updates = false;      // the assignment is `=`; for a Variable: it goes to self if unset
  bool readsSlot = false;    // it is one of the first three kinds
  bool isForwarded = false;  // the slot is absent, and this is what `forward` finds
  bool isProfiled = false;   // the JIT will want to know the receiver's items, or the argument
  uint32_t index = 0;
  Value value;
  Symbol* name = nullptr;
  Shape* newShape = nullptr;
  union {
    CacheEntry* store = nullptr;
    CacheEntry* init;
  };
  Shape* seenShape = nullptr;  // stays when shape is cleared
  Object* owner = nullptr;     // of that shape, if it is owned
  // The first entry of the site that calls the same, for a method or primitive; else null. It
  // outlasts being out of date, so compiled code tells callees apart by it.
  CacheEntry* representative = nullptr;
  ReceiverProfile profile;
};

// A list of entries in the order that their shapes came, and a hash index once they are many.
class InlineCache {
public:
  static constexpr size_t kMostEntries = 256;

  class Iterator {
  public:
    explicit Iterator(CacheEntry* entry) : entry_(entry) {}
    CacheEntry& operator*() const { return *entry_; }
    void operator++() { entry_ = entry_->next; }
    bool operator==(std::default_sentinel_t /*end*/) const {
      return entry_ == nullptr || entry_->next == nullptr;
    }

  private:
    CacheEntry* entry_;
  };

  InlineCache() = default;
  // The end marker matches no shape, which spares the fast paths a test for an empty cache.
  explicit InlineCache(CacheEntry* endMarker) : first_(endMarker) {}

  // With those that are out of date.
  [[nodiscard]] Iterator begin() const { return Iterator(first_); }
  [[nodiscard]] static std::default_sentinel_t end() { return {}; }
  [[nodiscard]] bool isEmpty() const { return begin() == end(); }
  // The likeliest entry, or the end marker.
  [[nodiscard]] CacheEntry* first() const { return first_; }

  // Null on a miss.
  [[nodiscard, gnu::always_inline]] CacheEntry* find(const Shape* shape) const {
    if (index_ != nullptr) return index_->find(shape);
    for (CacheEntry* entry = first_; entry != nullptr; entry = entry->next) {
      if (entry->shape == shape) return entry;
    }
    return nullptr;
  }

  // Takes the place, and the profile, of an entry for the same shape that is out of date. A full
  // cache starts afresh, and answers false.
  bool add(CacheEntry& entry);

private:
  struct Index {
    [[nodiscard]] size_t home(const Shape* shape) const {
      return reinterpret_cast<uintptr_t>(shape) * multiplier >> 32 & mask;
    }
    [[nodiscard]] CacheEntry* find(const Shape* shape) const {
      for (size_t place = home(shape);; place = (place + 1) & mask) {
        if (entries[place] == nullptr || entries[place]->shape == shape) return entries[place];
      }
    }

    uint64_t multiplier;
    size_t mask;
    CacheEntry** entries;
  };

  void buildIndex(size_t count);
  // Answers how many entries are not in their home place.
  size_t fillIndex();

  CacheEntry* first_ = nullptr;  // null if the instruction sends nothing
  Index* index_ = nullptr;
};

}  // namespace io
