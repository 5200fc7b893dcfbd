#include "interp/handover.h"

#include "interp/caches.h"
#include "interp/slow_paths.h"
#include "interp/tier.h"
#include "runtime/eval/loops.h"
#include "runtime/library/object/object.h"

namespace io {
namespace {

class Handover {
public:
  Handover(State& state, Frame& frame)
      : state_(state),
        chunk_(const_cast<Chunk&>(static_cast<const Chunk&>(*frame.descriptor))),
        registers_(frame.registers()),
        context_(contextOf(state, &frame)) {}

  Value afterMessage(const Nest* nest, Message* message, Value value) {
    return afterChain(nest, restOfChain(*nest, message, value));
  }

  Value afterChain(const Nest* nest, Value value) {
    while (nest->kind != Nest::Kind::Root) {
      value = guarded(*nest, [&] { return finishMessage(*nest, value); });
      if (nest->kind == Nest::Kind::CollectionBody) break;
      value = restOfChain(*nest->parent, nest->message, value);
      nest = nest->parent;
    }
    return value;
  }

  // The pass has begun, but its body has not.
  Value afterBinding(const Instruction& bind, Value value) {
    const Nest& nest = *bind.nest;
    const Instruction& next = (&bind)[1];
    if (!value.isStop()) {
      value = guarded(nest, [&] {
        if (next.op == Op::Bind && next.nest == &nest) {
          setSlot(state_, context_, assignedName(next), registers_[next.b]);
        }
        return evaluate(state_, nest.first, context_);
      });
    }
    return afterChain(&nest, value);
  }

  Value startLoop(const Nest& nest) {
    return afterMessage(nest.parent, nest.message,
                        guarded(nest, [&] { return runCounted(nest, 0, state_.nil); }));
  }

private:
  template <class Work>
  Value guarded(const Nest& nest, Work work) {
    try {
      return work();
    } catch (...) {
      return raiseThrown(state_, nest.message);
    }
  }

  [[nodiscard]] Value at(Register place) const {
    return place == kNoRegister ? context_ : registers_[place];
  }

  Value restOfChain(const Nest& nest, Message* done, Value value) {
    if (value.isStop() || (nest.kind == Nest::Kind::Root && chunk_.kind == Chunk::Kind::Message)) {
      return value;
    }
    if (nest.kind == Nest::Kind::Root && chunk_.isStatement) {
      chunk_.rest = done->next;
      return walkStatement(state_, chunk_.rest, value, at(nest.target), context_);
    }
    return walkChain(state_, done->next, value, at(nest.target), context_, nest.end);
  }

  // The value of the nest's message, given that of the nest's chain.
  Value finishMessage(const Nest& nest, Value value) {
    if (nest.isLoop()) return finishLoop(nest, value);
    if (nest.kind == Nest::Kind::CallArgument) return finishCall(nest, value);
    if (value.isStop()) {
      const bool consumes = nest.kind == Nest::Kind::SecondOperand && !state_.isUnwinding();
      return consumes ? state_.takeStop() : value;
    }
    switch (nest.kind) {
      case Nest::Kind::ThenReceiver: return at(nest.receiver);
      case Nest::Kind::ThenNil: return state_.nil;
      case Nest::Kind::SecondOperand: return askIsTrue(state_, value);
      case Nest::Kind::BuiltinArgument: return finishBuiltin(nest, value);
      case Nest::Kind::VariableValue: return registers_[nest.base] = value;
      case Nest::Kind::SlotValue: return finishAssignment(nest, value);
      default: return value;
    }
  }

  // Calls the builtin with a copy of the message, in which the evaluated arguments are literals.
  Value finishBuiltin(const Nest& nest, Value value) {
    Message* message = copyAlone(state_, *nest.message);
    for (size_t index = nest.firstInline; index <= nest.index && index < message->arguments.size();
         ++index) {
      message->arguments[index] = makeLiteral(
          state_, index == nest.index ? value : registers_[nest.base + index - nest.firstInline]);
    }
    return activate(state_, nest.builtin, at(nest.receiver), {message, Value(), context_});
  }

  Value finishCall(const Nest& nest, Value value) {
    const Value* pending = registers_ + nest.base;
    const bool isBuiltin = nest.builtin.isSet() && pending[kReceiver].isNumber();
    const Value callee = isBuiltin ? nest.builtin : pending[kCallee];
    if (value.isStop()) {
      const auto* block = callee.as<Block>();
      return block == nullptr || block->code->passStops || state_.isUnwinding() ? value
                                                                                : state_.takeStop();
    }
    GcVector<Value> arguments(pending + kFirstArgument, pending + kFirstArgument + nest.index);
    arguments.push_back(value);
    CallOrigin origin{nest.message, Value(), context_};
    Value receiver = pending[kReceiver];
    if (!isBuiltin) {
      const auto& target = *reinterpret_cast<const Target*>(pending[kTarget].object());
      if (target.kind == Target::Kind::CallBlock) {
        receiver = context_;
      } else {
        origin.slotContext = target.slotContext;
      }
    }
    return activate(state_, callee, receiver, origin, arguments);
  }

  Value finishAssignment(const Nest& nest, Value value) {
    const Value* pending = registers_ + nest.base;
    if (pending[kReceiver].isSet()) {
      return storeSlowly(state_, *reinterpret_cast<const Target*>(pending[kTarget].object()),
                         pending[kReceiver], value);
    }
    setSlot(state_, context_, static_cast<Symbol*>(nest.builtin.object()), value);
    return value;
  }

  Value runCounted(const Nest& nest, int passesDone, Value last) {
    const Value* loop = registers_ + nest.base;
    Counter counter{loop[kCounter].number(), loop[kLimit].number(), loop[kStep].number()};
    if (passesDone != 0) counter.next += counter.step;
    return runCountedLoop(state_, static_cast<Symbol*>(nest.builtin.object()), nest.first, context_,
                          context_, counter, last);
  }

  Value finishLoop(const Nest& nest, Value value) {
    const Value* loop = registers_ + nest.base;
    if (nest.kind == Nest::Kind::CollectionBody) {
      const auto kind = static_cast<Collection::Kind>(static_cast<int>(chunk_.collection) -
                                                      static_cast<int>(Intrinsic::Map));
      Collection collection{kind, loop[kItems].as<List>(), nest.form, context_, loop[kCollected]};
      if (!collection.accept(state_, loop[kCurrentItem], value)) return collection.result;
      return collection.run(state_, static_cast<size_t>(loop[kPosition].number()));
    }
    if (nest.kind == Nest::Kind::WhileCondition) {
      if (!value.isStop()) value = truthOf(state_, value);
      if (value == state_.falseValue) {
        return nest.result != kNoRegister ? registers_[nest.result] : state_.nil;
      }
      if (!value.isStop()) value = evaluate(state_, nest.form.body, context_);
    }
    Value last;
    if (!continuesAfter(state_, value, last)) return last;
    if (nest.kind == Nest::Kind::CountedBody) return runCounted(nest, 1, last);
    if (nest.kind != Nest::Kind::ItemBody) {
      return runWhileLoop(state_, nest.condition, nest.form.body, context_, last);
    }
    for (Value index = loop[kPosition];; index = Value(index.number() + 1)) {
      const Value item = itemOrUnset(loop[kItems], index);
      if (!item.isSet() ||
          !continuesAfter(state_, nest.form.run(state_, context_, index, item), last))
        return last;
    }
  }

  State& state_;
  Chunk& chunk_;
  Value* registers_;
  Value context_;
};

}  // namespace

Value finishInTree(State& state, Frame& frame, const Instruction& instruction, Value value) {
  Handover handover(state, frame);
  if (instruction.op == Op::Walk) return handover.afterChain(instruction.nest, value);
  if (instruction.op == Op::Bind) return handover.afterBinding(instruction, value);
  return handover.afterMessage(instruction.nest, instruction.message, value);
}

Value finishNestInTree(State& state, Frame& frame, const Nest& nest, Value value) {
  return Handover(state, frame).afterChain(&nest, value);
}

Value finishAtBackEdgeInTree(State& state, Frame& frame, const Instruction& backEdge, Value value) {
  const Nest& nest = *backEdge.nest;
  if (value.isStop()) return finishNestInTree(state, frame, nest, value);
  if (backEdge.op == Op::ForLoop) return startLoopInTree(state, frame, nest);
  const Value last = nest.result != kNoRegister ? frame.registers()[nest.result] : state.nil;
  return finishNestInTree(state, frame, nest, state.stopWith(Stop::Continue, last));
}

Value startLoopInTree(State& state, Frame& frame, const Nest& nest) {
  return Handover(state, frame).startLoop(nest);
}

}  // namespace io
