#include "tools/profiler/stacks.h"

#include <dlfcn.h>

#include "interp/chunk.h"

namespace io {
namespace {

constexpr size_t kMostFrames = 256;
constexpr uintptr_t kLargestCode = 1 << 20;

const CompiledCode* codeOf(const FrameDescriptor& descriptor) {
  return descriptor.inflate != nullptr ? static_cast<const RecordDescriptor&>(descriptor).code
                                       : nullptr;
}

// Null unless address is that of one of the items.
template <class T>
const T* itemAt(std::span<T> items, uintptr_t address) {
  const uintptr_t offset = address - reinterpret_cast<uintptr_t>(items.data());
  return offset < items.size_bytes() && offset % sizeof(T) == 0 ? &items[offset / sizeof(T)]
                                                                : nullptr;
}

// Null unless the frame's message has only ever found one primitive.
const Primitive* primitiveCalledBy(const SampledFrame& frame) {
  if (frame.site == nullptr) return nullptr;
  const Primitive* found = nullptr;
  for (const Site& site : frame.chunk->sites) {
    if (site.message != frame.site->message || site.op == Op::Guard) continue;
    for (const CacheEntry& entry : site.cache) {
      if (entry.kind == CacheEntry::Kind::ToSelf) continue;
      if (entry.kind != CacheEntry::Kind::Primitive ||
          (found != nullptr && found != &entry.primitive()))
        return nullptr;
      found = &entry.primitive();
    }
  }
  return found;
}

class StackReader {
public:
  StackReader(const Snapshot& snapshot, const KnownCode& known)
      : snapshot_(snapshot), known_(known), address_(snapshot.programCounter) {}

  [[nodiscard]] bool isInMachineCode() const { return isInMachineCode_; }

  SampledStack read(const FrameLink* const innermost) {
    const FrameLink* live = nullptr;
    size_t gone = 0;
    for (; gone < snapshot_.linkCount; ++gone) {
      live = findLive(innermost, snapshot_.links[gone]);
      if (live != nullptr) break;
    }
    // Where memory cannot be read from a handler, the safe point is all that there is.
    if (snapshot_.linkCount == 0 && !snapshot_.reachesBottom) live = innermost;

    const CompiledCode* running = codeAt(address_);
    isInMachineCode_ = running != nullptr;
    if (running == nullptr) running = findCallingCode();
    if (running != nullptr) addRunning(*running);
    if (running != nullptr && gone == 0 && innermost != nullptr &&
        codeOf(*innermost->descriptor) == running) {
      addLive(innermost->parent);
      return stack_;
    }
    for (size_t index = 0; index < gone; ++index) {
      const Snapshot::Link& link = snapshot_.links[index];
      const CompiledCode* code = ownerOf(link.descriptor);
      const bool isOwnRecord = index == 0 && code == running;
      if (code != nullptr ? !isOwnRecord : isMethodFrame(link)) add(*link.descriptor);
    }
    // A record that is still there has moved on from the call that was sampled.
    if (live != nullptr && gone < snapshot_.linkCount) {
      const FrameDescriptor* earlier = snapshot_.links[gone].descriptor;
      const CompiledCode* code = codeOf(*live->descriptor);
      add(code != nullptr && ownerOf(earlier) == code ? *earlier : *live->descriptor);
      addLive(live->parent);
    } else {
      stack_.isCut = live == nullptr && !snapshot_.reachesBottom && snapshot_.linkCount != 0;
      addLive(live);
    }
    return stack_;
  }

private:
  // Compiled code that makes no calls links its record only to leave, so one link may be new.
  static const FrameLink* findLive(const FrameLink* innermost, const Snapshot::Link& link) {
    if (innermost == nullptr || innermost == link.address) return innermost;
    return innermost->parent == link.address ? innermost->parent : nullptr;
  }

  // A direct call leaves no trace in the record, so its return address says where it was made.
  const CompiledCode* findCallingCode() {
    if (snapshot_.linkCount == 0) return nullptr;
    const CompiledCode* owner = ownerOf(snapshot_.links[0].descriptor);
    for (const uintptr_t word : snapshot_.calleeWords) {
      const CompiledCode* code = codeAt(word - 1);
      if (code == nullptr || code->compilation->positions->byOffset.empty() ||
          word - 1 - reinterpret_cast<uintptr_t>(code->compilation->entry) >
              code->compilation->positions->byOffset.rbegin()->first)
        continue;
      // Other words are left from code that has returned.
      if (code != owner) continue;
      address_ = word - 1;
      return code;
    }
    return nullptr;
  }

  // The machine code at the address, if it is ours.
  [[nodiscard]] const CompiledCode* codeAt(uintptr_t place) const {
    const CompiledCode* nearest = nullptr;
    uintptr_t distance = kLargestCode;
    for (const CompiledCode* code : known_) {
      const uintptr_t offset = place - reinterpret_cast<uintptr_t>(code->compilation->entry);
      if (offset >= distance) continue;
      distance = offset;
      nearest = code;
    }
    if (nearest == nullptr) return nullptr;
    dl_find_object library{};
    char* address = static_cast<char*>(nearest->compilation->entry) + distance;
    return _dl_find_object(address, &library) == 0 ? nullptr : nearest;
  }

  // A record has no descriptor until its first call, so this may be any word.
  const CompiledCode* ownerOf(const FrameDescriptor* descriptor) const {
    for (const CompiledCode* code : known_) {
      if (itemAt(code->descriptors, reinterpret_cast<uintptr_t>(descriptor)) != nullptr)
        return code;
    }
    return nullptr;
  }

  // Whether the link's block leads to its descriptor, as only that of a whole frame does.
  static bool isMethodFrame(const Snapshot::Link& link) {
    const auto follow = []<class T>(T* const& field) {
      T* pointer = nullptr;
      return tryRead(static_cast<void*>(&pointer), static_cast<const void*>(&field), sizeof(void*))
                 ? pointer
                 : nullptr;
    };
    if (link.origin == nullptr || link.block == nullptr) return false;
    const Code* code = follow(link.block->code);
    const MethodCode* method = code != nullptr ? follow(code->compiled) : nullptr;
    const Chunk* chunk = method != nullptr ? follow(method->chunk) : nullptr;
    return chunk != nullptr && chunk == link.descriptor && follow(chunk->code) == code;
  }

  // The first instruction's address also lingers from the start of the activation.
  [[nodiscard]] const Site* currentInstruction(const Chunk& chunk) const {
    for (const uintptr_t word : snapshot_.words) {
      const Site* site = itemAt(chunk.sites, word);
      if (site != nullptr && site != chunk.sites.data()) return site;
    }
    return nullptr;
  }

  void add(const FrameDescriptor& descriptor) {
    const CompiledCode* code = codeOf(descriptor);
    if (code == nullptr) {
      const auto& chunk = static_cast<const Chunk&>(descriptor);
      stack_.frames.push_back({&chunk, stack_.frames.empty() ? currentInstruction(chunk) : nullptr,
                               SampledTier::Interpreter});
      return;
    }
    const size_t state =
        static_cast<const RecordDescriptor*>(&descriptor) - code->descriptors.data();
    const auto& frames = code->compilation->states.states[state].frames;
    for (size_t index = frames.size(); index-- > 0;) {
      stack_.frames.push_back({frames[index].chunk, frames[index].site,
                               index == 0 ? SampledTier::Compiled : SampledTier::Inlined});
    }
  }

  void addRunning(const CompiledCode& code) {
    const Positions& positions = *code.compilation->positions;
    uint32_t number =
        positions.atOffset(address_ - reinterpret_cast<uintptr_t>(code.compilation->entry));
    if (number == 0)
      stack_.frames.push_back({code.unit->chunk, code.unit->backEdge, SampledTier::Compiled});
    while (number != 0) {
      const auto& [chunk, site, caller] = positions.byNumber[number];
      stack_.frames.push_back(
          {chunk, site, caller == 0 ? SampledTier::Compiled : SampledTier::Inlined});
      number = caller;
    }
  }

  void addLive(const FrameLink* link) {
    for (; link != nullptr && stack_.frames.size() < kMostFrames; link = link->parent) {
      add(*link->descriptor);
    }
    stack_.isCut |= link != nullptr;
  }

  const Snapshot& snapshot_;
  const KnownCode& known_;
  uintptr_t address_;  // in machine code, if the sample is or has been called from there
  bool isInMachineCode_ = false;
  SampledStack stack_;
};

}  // namespace

SampledStack stackOf(const State& state, const Snapshot& snapshot, const KnownCode& known) {
  StackReader reader(snapshot, known);
  SampledStack stack = reader.read(state.frame);
  stack.isInCollector = snapshot.isInCollector;
  if (!reader.isInMachineCode() && !stack.frames.empty())
    stack.primitive = primitiveCalledBy(stack.frames[0]);
  return stack;
}

}  // namespace io
