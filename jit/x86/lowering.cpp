#include "jit/x86/lowering.h"

#include <algorithm>
#include <bit>
#include <deque>
#include <map>
#include <optional>
#include <utility>

#include "jit/x86/arithmetic.h"

namespace io::x86 {
namespace {

using ir::Block;
using ir::Node;
using ir::Op;

constexpr Gpr kArguments[] = {rdi, rsi, rdx, rcx, r8, r9};

int32_t bytesOf(size_t words) { return static_cast<int32_t>(words * sizeof(uint64_t)); }

size_t largestArray(const ir::Graph& graph) {
  size_t largest = 0;
  for (const Block* block : graph.blocks) {
    for (const Node* node : block->nodes) {
      if (node->firstInArray < node->inputs.size())
        largest = std::max(largest, node->inputs.size() - node->firstInArray);
    }
  }
  return largest;
}

bool has(const ir::Graph& graph, Op op) {
  return std::ranges::any_of(graph.blocks, [&](const Block* block) {
    return std::ranges::count(block->nodes, op, &Node::op) != 0;
  });
}

class Lowering {
public:
  Lowering(const ir::Graph& graph, const UpgradeAddresses& upgrade)
      : graph_(graph),
        runtime_(graph.environment),
        upgrade_(upgrade),
        allocation_(allocate(graph)),
        arrayWords_(largestArray(graph)),
        values_(out_, graph, allocation_, arrayWords_),
        arithmetic_(out_, values_, graph, allocation_,
                    [this](const Node& node) { return exitFor(node); }),
        makesCalls_(has(graph, Op::Call)) {
    for (const Gpr gpr : kCalleeSaved) {
      if ((allocation_.usedGprs >> gpr & 1) != 0) saved_.push_back(gpr);
    }
    frameWords_ = recordStart() + ir::kRecordHeaderWords + graph.cellCount;
    frameWords_ += (frameWords_ + saved_.size() + 1) % 2;  // calls need the stack aligned
  }

  std::vector<uint8_t> run() {
    for (size_t count = graph_.blocks.size(); count > 0; --count)
      starts_.push_back(out_.newLabel());
    emitPrologue();
    for (const Block* block : graph_.blocks) {
      out_.bind(starts_[block->id]);
      for (const Node* phi : block->phis) spillEarly(*phi);
      if (block->loop == block) countRun();
      for (const Node* node : block->nodes) {
        if (node->op == Op::Checkpoint || allocation_.isFolded[node->id]) continue;
        emit(*node);
        spillEarly(*node);
      }
    }
    for (; !rarely_.empty(); rarely_.pop_front()) rarely_.front()();
    return out_.finish();
  }

private:
  // The frame: the array, the spilled values, the origin, the record.
  [[nodiscard]] size_t recordStart() const { return arrayWords_ + allocation_.stackSlots + 1; }
  [[nodiscard]] Operand originSlot() const { return {rsp, bytesOf(recordStart() - 1)}; }
  [[nodiscard]] Operand recordWord(size_t index) const {
    return {rsp, bytesOf(recordStart() + index)};
  }
  Operand at(uint64_t address, Gpr scratch) {
    out_.set(scratch, address);
    return {scratch, 0};
  }

  // Code that goes after all the blocks.
  Label rarely(std::function<void()> emitBody) {
    const Label label = out_.newLabel();
    rarely_.emplace_back([this, label, body = std::move(emitBody)] {
      out_.bind(label);
      body();
    });
    return label;
  }
  Label shared(std::optional<Label>& label, std::function<void()> emitBody) {
    if (!label) label = rarely(std::move(emitBody));
    return *label;
  }

  // Entering and leaving

  void countRun() {
    if (upgrade_.runs != 0) out_.aluSmall(kAdd, at(upgrade_.runs, rax), 1);
  }

  // Sends this call, and through the entry cell all later ones, to the better code.
  void forwardIfUpgraded(Label entry) {
    out_.load(r11, at(upgrade_.entry, rax));
    out_.test(r11);
    out_.jump(kNotEqual, rarely([this, entry] {
                if (upgrade_.entryCell != 0) {
                  const Label go = out_.newLabel();
                  out_.addressOf(r10, entry);
                  out_.alu(kCmp, r10, at(upgrade_.entryCell, rax));
                  out_.jump(kNotEqual, go);
                  out_.store({rax, 0}, r11);
                  out_.bind(go);
                }
                out_.jump(r11);
              }));
  }

  void emitPrologue() {
    const Label entry = out_.newLabel();
    out_.bind(entry);
    if (upgrade_.runs != 0) forwardIfUpgraded(entry);
    countRun();
    if (makesCalls_) {
      out_.lea(r11, {rsp, -bytesOf(frameWords_)});
      out_.alu(kCmp, r11, at(runtime_.stackLimitAddress, rax));
      out_.jump(kBelow, rarely([this] {
                  out_.set(r9, runtime_.code);
                  out_.set(rax, runtime_.onNewSegment);
                  out_.jump(rax);
                }));
    }
    for (const Gpr gpr : saved_) out_.push(gpr);
    out_.aluSmall(kSub, rsp, bytesOf(frameWords_));
    if (has(graph_, Op::RootSender)) out_.store(originSlot(), kArguments[2]);
    if (makesCalls_) linkRecord();
    std::vector<Values::Move> moves;
    for (const Node* node : graph_.blocks[0]->nodes) {
      if (node->op == Op::Parameter)
        moves.push_back(
            {values_.placeOf(node), nullptr, {Place::Kind::Gpr, kArguments[node->imm]}});
    }
    values_.moveAll(std::move(moves));
  }

  void emitEpilogue() {
    out_.aluSmall(kAdd, rsp, bytesOf(frameWords_));
    std::for_each(saved_.rbegin(), saved_.rend(), [&](Gpr gpr) { out_.pop(gpr); });
    out_.ret();
  }

  void linkRecord() {
    out_.load(r11, at(runtime_.frameAddress, rax));
    out_.store(recordWord(0), r11);
    out_.storeSmall(recordWord(2), 0);
    out_.lea(r11, recordWord(0));
    out_.store({rax, 0}, r11);
  }

  void spillEarly(const Node& node) {
    if (!node.cells.empty())
      values_.store(recordWord(ir::kRecordHeaderWords + node.cells[0]), &node);
  }

  void writeRecord(const Node& checkpoint) {
    for (size_t index = 0; index < checkpoint.inputs.size(); ++index) {
      values_.store(recordWord(ir::kRecordHeaderWords + checkpoint.cells[index]),
                    checkpoint.inputs[index]);
    }
    out_.set(rax, checkpoint.imm);
    out_.store(recordWord(1), rax);
  }

  // Returns what the function makes of the record and of second.
  void returnThrough(uint64_t function, Gpr second) {
    out_.load(rsi, second);
    out_.lea(rdi, recordWord(0));
    out_.set(rax, function);
    out_.call(rax);
    emitEpilogue();
  }

  // All guards of one checkpoint share its stores, and all checkpoints share the call.
  Label exitFor(const Node& node) {
    return rarely([this, &node] {
      out_.set(rdx, node.exit);
      out_.jump(shared(exits_[node.state], [this, &node] {
        writeRecord(*node.state);
        out_.jump(shared(leave_, [this] {
          if (!makesCalls_) linkRecord();
          returnThrough(runtime_.leave, rdx);
        }));
      }));
    });
  }

  // Calls

  // function(state, rcx, rdx) into rax, with every allocated register kept.
  void callKeepingRegisters(uint64_t function) {
    out_.set(rax, function);
    out_.call(shared(keepRegisters_, [this] {
      const auto forEachXmm = [&](auto visit) {
        for (uint8_t xmm = 0; xmm < 16; ++xmm) {
          if ((allocation_.usedXmms >> xmm & 1) != 0)
            visit(static_cast<Xmm>(xmm), Operand(rsp, bytesOf(xmm)));
        }
      };
      static_assert(std::size(kCallerSaved) % 2 == 1,
                    "with the return address, they keep the stack aligned");
      for (const Gpr gpr : kCallerSaved) out_.push(gpr);
      out_.aluSmall(kSub, rsp, bytesOf(16));
      forEachXmm([&](Xmm xmm, Operand slot) { out_.store(slot, xmm); });
      out_.set(rdi, runtime_.state);
      out_.load(rsi, rcx);
      out_.call(rax);
      forEachXmm([&](Xmm xmm, Operand slot) { out_.load(xmm, slot); });
      out_.aluSmall(kAdd, rsp, bytesOf(16));
      std::for_each(std::rbegin(kCallerSaved), std::rend(kCallerSaved),
                    [&](Gpr gpr) { out_.pop(gpr); });
      out_.ret();
    }));
  }

  void emitCall(const Node& node) {
    if (node.op == Op::Call) writeRecord(*node.state);
    const bool hasArray = node.firstInArray != UINT8_MAX;
    std::vector<Values::Move> moves{{{Place::Kind::Gpr, r10}, node.inputs[0]}};
    for (size_t index = 1; index < node.inputs.size(); ++index) {
      if (index >= node.firstInArray) {
        values_.storeWord({rsp, bytesOf(index - node.firstInArray)}, node.inputs[index]);
        continue;
      }
      // A context that is passed only to make it exist may be one too many.
      const size_t argument = index - (hasArray && std::cmp_greater(index, node.imm) ? 0 : 1);
      if (argument < std::size(kArguments))
        moves.push_back({{Place::Kind::Gpr, kArguments[argument]}, node.inputs[index], {}, true});
    }
    values_.moveAll(std::move(moves));
    if (hasArray) out_.load(kArguments[node.imm], rsp);
    out_.call(r10);

    if (node.op == Op::Call) {
      const Label leave =
          shared(leaveAfterCall_, [this] { returnThrough(runtime_.leaveAfterCall, rax); });
      out_.load(rcx, at(runtime_.invalidAddress, rcx));
      out_.alu(kOr, rcx, recordWord(2));
      out_.jump(kNotEqual, leave);
      if (!node.has(ir::kMayStop)) jumpIfZero(leave);
    } else if (node.state != nullptr) {
      jumpIfZero(exitFor(node));
    }
    values_.setResult(node, rax);
  }

  void jumpIfZero(Label label) {
    out_.test(rax);
    out_.jump(kEqual, label);
  }

  // Objects

  // Uses rcx.
  Operand fieldOf(const Node& access) {
    Gpr base = values_.inGpr(access.inputs[0], rcx);
    if (access.field.via != 0) {
      out_.load(rcx, {base, access.field.via});
      base = rcx;
    }
    return {base, static_cast<int32_t>(access.field.offset)};
  }

  void emitAllocate(const Node& node) {
    constexpr uint64_t kGranule = 16;
    const uint64_t list =
        runtime_.freeListsAddress + (node.imm + kGranule - 1) / kGranule * sizeof(uint64_t);
    const Label start = out_.newLabel();
    out_.bind(start);
    out_.load(rax, at(list, rdx));
    jumpIfZero(rarely([this, start, &node] {
      out_.set(rcx, node.imm);
      callKeepingRegisters(runtime_.refill);
      out_.jump(start);
    }));
    // The link is where the shape goes.
    out_.load(rcx, {rax, 0});
    out_.store({rdx, 0}, rcx);
    if (node.field.via != 0) {
      out_.lea(rcx, {rax, static_cast<int32_t>(node.field.offset)});
      out_.store({rax, node.field.via}, rcx);
    }
    values_.setResult(node, rax);
  }

  void emitAppend(const Node& node) {
    const auto part = [](uint32_t offset) { return Operand(rcx, static_cast<int32_t>(offset)); };
    const Label start = out_.newLabel();
    out_.bind(start);
    out_.load(rcx, values_.anywhere(node.inputs[0], rcx));
    out_.load(rdx, part(runtime_.listSizeOffset));
    out_.alu(kCmp, rdx, part(runtime_.listCapacityOffset));
    out_.jump(kAboveOrEqual, rarely([this, start, &node] {
                callKeepingRegisters(runtime_.growList);
                jumpIfZero(exitFor(node));
                out_.jump(start);
              }));
    out_.aluSmall(kAdd, part(runtime_.listSizeOffset), 1);
    out_.load(rcx, part(runtime_.listItemsOffset));
    values_.storeWord({rcx, rdx, 3}, node.inputs[1]);
  }

  void emitItemAccess(const Node& node) {
    const bool holdsValues = node.imm == ir::kValueItems;
    const auto type = holdsValues ? simd::ItemType::UInt64 : static_cast<simd::ItemType>(node.imm);
    const size_t bytes = simd::sizeOf(type);
    const Gpr array = values_.inGpr(node.inputs[0], rcx);
    const Operand item(array, values_.inGpr(node.inputs[1], rdx), std::countr_zero(bytes));
    if (node.op == Op::LoadItem && type == simd::ItemType::Float32) {
      out_.loadFloat(xmm0, item);
      values_.setResult(node, xmm0);
    } else if (node.op == Op::LoadItem) {
      out_.loadNarrow(values_.resultGpr(node), item, bytes, !simd::isUnsigned(type));
      values_.setResult(node, values_.resultGpr(node));
    } else if (type == simd::ItemType::Float32) {
      out_.load(xmm0, values_.anywhere(node.inputs[2], xmm0));
      out_.sse(kToFloat, xmm0, xmm0);
      out_.storeFloat(item, xmm0);
    } else if (bytes == 8) {
      values_.storeWord(item, node.inputs[2]);
    } else {
      out_.load(rax, values_.anywhere(node.inputs[2], rax));
      out_.storeNarrow(item, rax, bytes);
    }
  }

  // Control

  void goTo(const Block& from, const Block& to) {
    if (to.id != from.id + 1) out_.jump(starts_[to.id]);
  }

  void emitJump(const Block& from) {
    const Block& to = *from.successors[0];
    const size_t edge = std::ranges::find(to.predecessors, &from) - to.predecessors.begin();
    std::vector<Values::Move> moves;
    moves.reserve(to.phis.size());
    for (const Node* phi : to.phis) moves.push_back({values_.placeOf(phi), phi->inputs[edge]});
    values_.moveAll(std::move(moves));
    goTo(from, to);
  }

  void emitGuard(const Node& node) {
    const Label exit = exitFor(node);
    arithmetic_.jumpIf(node.inputs[0], false, exit);
    // A compiled loop comes back through its entry, and so reaches the better code.
    const Block* loop = node.block->loop;
    if (node.reason == ir::Reason::Interrupt && upgrade_.runs != 0 && upgrade_.entryCell == 0 &&
        loop != nullptr && loop->outerLoop == nullptr) {
      out_.aluSmall(kCmp, at(upgrade_.entry, rax), 0);
      out_.jump(kNotEqual, exit);
    }
  }

  void emit(const Node& node) {
    switch (node.op) {
      case Op::Parameter:
      case Op::Anchor: return;
      case Op::RootSender:
        out_.load(rcx, originSlot());
        out_.load(rdx, makesCalls_ ? recordWord(0) : at(runtime_.frameAddress, rdx));
        callKeepingRegisters(node.imm);
        return values_.setResult(node, rax);
      case Op::Guard: return emitGuard(node);
      case Op::Chain:
        out_.set(rax, 0);  // the plan then uses its own kernels
        return values_.setResult(node, rax);
      case Op::Load:
        out_.loadNarrow(values_.resultGpr(node), fieldOf(node), node.field.bytes, false);
        return values_.setResult(node, values_.resultGpr(node));
      case Op::Store: return values_.storeWord(fieldOf(node), node.inputs[1]);
      case Op::LoadItem:
      case Op::StoreItem: return emitItemAccess(node);
      case Op::Allocate: return emitAllocate(node);
      case Op::Append: return emitAppend(node);
      case Op::Helper:
      case Op::Query:
      case Op::Call: return emitCall(node);
      case Op::Jump: return emitJump(*node.block);
      case Op::Branch: {
        const auto& sides = node.block->successors;
        const size_t near = sides[0]->id == node.block->id + 1 ? 0 : 1;
        arithmetic_.jumpIf(node.inputs[0], near == 1, starts_[sides[1 - near]->id]);
        return goTo(*node.block, *sides[near]);
      }
      case Op::Exit: return out_.jump(exitFor(node));
      case Op::Return:
        out_.load(rax, values_.asWord(node.inputs[0], rax));
        if (makesCalls_) {
          out_.load(rcx, recordWord(0));
          out_.store(at(runtime_.frameAddress, rdx), rcx);
        }
        return emitEpilogue();
      default: return arithmetic_.emit(node);
    }
  }

  const ir::Graph& graph_;
  const ir::Environment& runtime_;
  const UpgradeAddresses upgrade_;
  const Allocation allocation_;
  const size_t arrayWords_;
  Encoder out_;
  Values values_;
  Arithmetic arithmetic_;
  const bool makesCalls_;
  std::vector<Gpr> saved_;
  size_t frameWords_ = 0;
  std::vector<Label> starts_;
  std::deque<std::function<void()>> rarely_;
  std::map<const Node*, std::optional<Label>> exits_;  // by checkpoint
  std::optional<Label> leave_;
  std::optional<Label> leaveAfterCall_;
  std::optional<Label> keepRegisters_;
};

}  // namespace

bool isSupported() {
#ifdef __x86_64__
  return __builtin_cpu_supports("sse4.1") != 0;
#else
  return false;
#endif
}

std::vector<uint8_t> lower(const ir::Graph& graph, const UpgradeAddresses& upgrade) {
  return Lowering(graph, upgrade).run();
}

}  // namespace io::x86
