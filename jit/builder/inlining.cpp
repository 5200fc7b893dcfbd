#include "jit/builder/inlining.h"

#include <algorithm>

namespace io {
namespace {

// LLVM's time grows with the graph. Tiny callees are smaller inline than as calls.
constexpr size_t kNodeBudget = 5000;
constexpr size_t kNodeBudgetForTiny = 9000;
constexpr size_t kNodeBudgetForRecursion = 400;
constexpr size_t kTinyInstructions = 12;
constexpr size_t kMostInstructionsInlined = 250;
constexpr size_t kDeepestInlining = 24;
constexpr size_t kLargestInlinedWhenRare = 20;
constexpr double kLeastFrequency = 0.15;

// In instructions, with what would be inlined in turn.
constexpr size_t kLargestInlined = 130;
constexpr size_t kLargestInlinedWithLongLoop = 24;
constexpr uint64_t kPassesOfLongLoop = 16;
constexpr size_t kDeepestSearch = 6;

class Weigher {
public:
  // More than kLargestInlined for a chunk that calls itself.
  size_t sizeOf(const Chunk& chunk) {
    open_.push_back(&chunk);
    size_t size = 0;
    for (const Site& site : chunk.sites) {
      size += site.op == Op::Collect ? sizeAsCallee(site.collector) : sizeOfCallees(site);
      if (++size > kLargestInlined) break;
    }
    open_.pop_back();
    return size;
  }

private:
  size_t sizeAsCallee(const Chunk* callee) {
    if (callee == nullptr || open_.size() > kDeepestSearch) return 0;
    if (std::find(open_.begin(), open_.end(), callee) != open_.end()) return kLargestInlined;
    const size_t size = sizeOf(*callee);
    return size <= kLargestInlined ? size : 0;
  }

  size_t sizeOfCallees(const Site& site) {
    size_t size = 0;
    for (const CacheEntry& entry : site.cache) {
      if (size > kLargestInlined) break;
      const CacheEntry* called = entry.kind == CacheEntry::Kind::Clone ? entry.init : &entry;
      if (called != nullptr && called->kind == CacheEntry::Kind::Method) {
        size += sizeAsCallee(chunkOf(*called->value.as<Block>()->code));
      }
    }
    return size;
  }

  std::vector<const Chunk*> open_;
};

}  // namespace

bool usesCall(const Chunk& chunk) {
  return std::any_of(chunk.sites.begin(), chunk.sites.end(),
                     [](const Site& each) { return each.op == Op::LoadCall; });
}

bool isWorthInlining(const Chunk& chunk) {
  // These need their caller's Locals made, unless they are inlined.
  if (chunk.kind != Chunk::Kind::Method || usesCall(chunk)) return true;
  uint64_t passes = 0;
  for (const Site& each : chunk.sites) passes += each.isBackEdge() ? each.profile.passes : 0;
  const bool loopsLong = passes > chunk.calls * kPassesOfLongLoop;
  return Weigher().sizeOf(chunk) <= (loopsLong ? kLargestInlinedWithLongLoop : kLargestInlined);
}

const Instruction& sendOf(Message* message) {
  auto* send = gcNew<Instruction>();
  send->op = Op::SendLazy;
  send->message = message;
  return *send;
}

double builder::frequencyOf(const Assembler& a) {
  const Activation& frame = *a.frame;
  const Site* loop = frame.parent == nullptr ? a.code.unit->backEdge : nullptr;
  double runs = static_cast<double>(frame.chunk->calls);
  if (loop != nullptr) {
    // Its own count jumps whenever it is to enter compiled code, so go by its busiest call.
    runs = 0;
    for (const Site* each = loop->jump; each < loop; ++each)
      runs = std::max<double>(runs, each->isBackEdge() ? 0 : each->profile.passes);
    runs = std::min<double>(runs, loop->profile.passes);
  }
  // Only calls of methods and blocks are counted.
  const uint32_t calls = a.site().profile.passes;
  return calls == 0 ? frame.frequency : frame.frequency * calls / std::max(runs, 1.0);
}

bool builder::mayInline(Assembler& a, const Chunk* chunk) {
  if (chunk == nullptr || chunk->isInvalid || chunk->calls == 0 ||
      chunk->sites.size() > kMostInstructionsInlined) {
    return false;
  }

  // What needs its caller's Locals saves those by being inlined, however seldom it runs.
  const bool savesLocals = chunk->kind != Chunk::Kind::Method || usesCall(*chunk);
  // The counts stop when code is compiled, so they know little of what runs only later.
  const bool isCounted = a.code.unit->compilations <= 1 && a.options.stress == nullptr;
  if (!savesLocals && isCounted && chunk->sites.size() > kLargestInlinedWhenRare &&
      frequencyOf(a) < kLeastFrequency)
    return false;
  size_t depth = 0;
  size_t recursions = 0;
  for (const Activation* frame = a.frame; frame != nullptr; frame = frame->parent, ++depth) {
    recursions += frame->chunk == chunk && frame->message == a.site().message ? 1 : 0;
    recursions += frame->chunk == chunk && frame->parent == nullptr ? 1 : 0;
  }
  const size_t budget = recursions > 0                             ? kNodeBudgetForRecursion
                        : chunk->sites.size() <= kTinyInstructions ? kNodeBudgetForTiny
                                                                   : kNodeBudget;

  return depth < kDeepestInlining && recursions < 2 && a.graph.nodeCount() < budget &&
         (chunk == a.code.unit->chunk || isWorthInlining(*chunk));
}

}  // namespace io
