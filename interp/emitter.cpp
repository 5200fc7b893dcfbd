#include "interp/emitter.h"

#include <algorithm>

namespace io {
namespace {

constexpr uint32_t kMostRegisters = 2000;  // a frame must fit in the stack's reserve
constexpr size_t kMostMessages = 100'000;
constexpr int32_t kRunsProfiledAtFirst = 24;
constexpr uint8_t kEditsBeforeGivingUp = 2;

// Until finish(), a jump holds its destination's index plus one.
Site* encode(uint32_t label) { return reinterpret_cast<Site*>(uintptr_t{label} + 1); }

}  // namespace

Emitter::Emitter(State& state, Chunk::Kind kind, Message* source, Layout* layout)
    : state_(state),
      builtins_(Builtins::of(state)),
      chunk_(*new(allocateScanned(sizeof(Chunk))) Chunk()),
      layout_(layout) {
  Interpreter& interpreter = state.extension<Interpreter>();
  chunk_.kind = kind;
  chunk_.source = source;
  chunk_.layout = layout;
  chunk_.interpreter = &interpreter;
  chunk_.tickMask = interpreter.tickMask;
  chunk_.variables = layout != nullptr ? layout->names.size() : 0;
  isSurelySet_.resize(chunk_.variables);
  temporary(layout != nullptr ? chunk_.variables : 2);
  junk_ = temporary();
  state.everything.add(chunk_);
  if (layout != nullptr) layout->watch.add(chunk_);
}

Site& Emitter::emit(Op op, Message* message) {
  Site& site = code_.emplace_back();
  assert(region_ != nullptr);
  site.op = op;
  if (startsInlineCode(op)) site.flags = Site::kStartsInlineCode;
  site.message = message;
  site.region = region_;
  return site;
}

void Emitter::emitMove(Register dst, Register source) {
  if (dst == kDiscard || dst == source) return;
  Site& move = emit(Op::Move);
  move.dst = dst;
  move.a = source;
}

void Emitter::emitConstant(Register dst, Value value) {
  if (dst == kDiscard) return;
  Site& load = emit(Op::LoadConstant);
  load.dst = dst;
  load.constant = value;
}

Emitter::Label Emitter::emitJump(Op op, Register operand, Message* message) {
  emit(op, message).a = operand;
  return here() - 1;
}

void Emitter::setJump(Label jump, Label destination) { code_[jump].jump = encode(destination); }

Register Emitter::temporary(uint32_t count) {
  if (top_ + count > kMostRegisters) {
    isTooLarge_ = true;
    return 0;
  }
  top_ += count;
  chunk_.registerCount = std::max(chunk_.registerCount, top_);
  return top_ - count;
}

// A program that asks for a collection expects what it has dropped to go, and the collector cannot
// tell a stale register from a live one.
void Emitter::clearDeadTemporaries() {
  emitConstant(junk_, state_.nil);
  for (uint32_t place = top_; place < chunk_.registerCount; ++place)
    emitConstant(place, state_.nil);
  emit(Op::ClearStack);
}

Region* Emitter::regionFor(Region::Kind kind, Message* message) {
  auto* region = new (state_.heap.allocate(sizeof(Region))) Region();
  region->kind = kind;
  region->chunk = &chunk_;
  region->parent = region_;
  region->message = message;
  return region;
}

void Emitter::setExits(Region* region, Label exit, Label nextPass) {
  exits_.push_back({region, exit, nextPass});
}

// Makes an edit of the message invalidate the chunk. Answers false, instead, if it is edited often.
bool Emitter::watch(Message& message) {
  if (++messages_ > kMostMessages) isTooLarge_ = true;
  if (message.edits >= kEditsBeforeGivingUp || isTooLarge_) return false;
  if (message.watch == nullptr) {
    if (messageWatch_ == nullptr) messageWatch_ = gcNew<Watch>();
    message.watch = messageWatch_;
  }
  message.watch->add(chunk_);
  return true;
}

// What the shape inherits under name. The chunk is invalid once that changes. If it has changed
// too often already, answers nil, which is no builtin and yet not "absent".
Value Emitter::assume(const Shape& shape, Symbol* name) {
  for (const Assumption& assumption : chunk_.assumptions) {
    if (assumption.shape == &shape && assumption.name == name) return assumption.value;
  }
  const Found found = lookupInherited(state_, shape, name);
  const Assumption assumption{&shape, name, found.value};
  if (!assumption.holds(state_) ||
      (found && found.holder->shape->writes[found.index] == Shape::kVariable)) {
    return state_.nil;
  }
  chunk_.assumptions.push_back(assumption);
  watchName(name, chunk_);
  return found.value;
}

Register Emitter::variableNamed(const Symbol* name) const {
  const uint32_t index = layout_ != nullptr ? layout_->indexOf(name) : Shape::kAbsent;
  return index == Shape::kAbsent ? kNoRegister : index;
}

// Skips the instructions whose outcome follows from the register holding this boolean.
Site* Emitter::follow(Site* from, Register condition, Value truth) {
  while (from->a == condition || from->op == Op::Jump) {
    if (from->op == Op::Jump && from->jump > from) {
      from = from->jump;
    } else if (from->op == Op::JumpIfFalse || from->op == Op::JumpIfNo) {
      from = truth == state_.trueValue ? from + 1 : from->jump;
    } else if (from->op == Op::IsTrue && from->dst == condition) {
      ++from;
    } else if (from->op == Op::Guard && (from->c == kNoRegister || from->c == condition)) {
      const Value found = assume(*shapeForClonesOf(state_, *truth.object()), from->message->name);
      if (intrinsicOf(found) == static_cast<Intrinsic>(from->b)) {
        ++from;
      } else if (found == truth && (from->dst == condition || from->dst == junk_)) {
        from = from->jump;
      } else {
        break;
      }
    } else {
      break;
    }
  }
  return from;
}

Chunk* Emitter::finish() {
  if (isTooLarge_) {
    chunk_.isInvalid = true;
    return nullptr;
  }
  // A spare one at the end, for the exits of code that is never reached.
  chunk_.sites = {gcArray<Site>(code_.size() + 1), code_.size()};
  Site* const start = chunk_.sites.data();
  std::copy(code_.begin(), code_.end(), start);
  for (Site& site : chunk_.sites) {
    if (site.jump != nullptr) {
      site.jump = start + (reinterpret_cast<uintptr_t>(site.jump) - 1);
    }
  }
  for (const auto& [region, exit, nextPass] : exits_) {
    region->exit = start + exit;
    region->nextPass = start + nextPass;
  }
  for (Site& site : chunk_.sites) {
    assert(site.jump <= start + code_.size() &&
           (site.jump == nullptr || site.jump > &site || site.isBackEdge()));
    if (isComparison(site.op)) {
      site.alternative = follow(&site + 1, site.dst, state_.trueValue);
      site.jump = follow(&site + 1, site.dst, state_.falseValue);
    } else if (site.op == Op::Jump && site.jump->op == Op::Return) {
      site = *site.jump;
    }
  }
  if (chunk_.interpreter->listener != nullptr) chunk_.profileRuns(kRunsProfiledAtFirst);
  if (chunk_.interpreter->dump != nullptr) dumpBytecode(state_, chunk_, chunk_.interpreter->dump);
  return &chunk_;
}

}  // namespace io
