#include "jit/builder/inlining.h"

#include <algorithm>

namespace io {
namespace {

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
    for (const Instruction& instruction : chunk.instructions) {
      size += instruction.op == Op::Collect ? sizeAsCallee(instruction.collector)
                                            : sizeOfCallees(instruction);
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

  size_t sizeOfCallees(const Instruction& instruction) {
    size_t size = 0;
    for (const Target* target = instruction.targets; target != nullptr && size <= kLargestInlined;
         target = target->next) {
      const Target* called = target->kind == Target::Kind::Clone ? target->init : target;
      if (called != nullptr && called->kind == Target::Kind::Method) {
        size += sizeAsCallee(chunkOf(*called->value.as<Block>()->code));
      }
    }
    return size;
  }

  std::vector<const Chunk*> open_;
};

}  // namespace

bool usesCall(const Chunk& chunk) {
  return std::any_of(chunk.instructions.begin(), chunk.instructions.end(),
                     [](const Instruction& each) { return each.op == Op::LoadCall; });
}

bool isWorthInlining(const Chunk& chunk) {
  // These need their caller's Locals made, unless they are inlined.
  if (chunk.kind != Chunk::Kind::Method || usesCall(chunk)) return true;
  uint64_t passes = 0;
  for (const Instruction& each : chunk.instructions) passes += isBackEdge(each) ? each.passes : 0;
  const bool loopsLong = passes > chunk.calls * kPassesOfLongLoop;
  return Weigher().sizeOf(chunk) <= (loopsLong ? kLargestInlinedWithLongLoop : kLargestInlined);
}

const Instruction& sendOf(Message* message) {
  auto* send = gcNew<Instruction>();
  send->op = Op::SendLazy;
  send->message = message;
  return *send;
}

}  // namespace io
