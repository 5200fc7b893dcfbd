#include "interp/handover.h"

#include "interp/send.h"
#include "interp/slow_paths.h"
#include "interp/tier.h"
#include "runtime/eval/loops.h"

namespace io {
namespace {

class Handover {
public:
  Handover(State& state, Frame& frame)
      : state_(state),
        chunk_(const_cast<Chunk&>(static_cast<const Chunk&>(*frame.descriptor))),
        registers_(frame.registers()),
        context_(contextOf(state, &frame)) {
    assert(chunk_.isInvalid && state.frame == &frame);
  }

  Value afterMessage(const Region* region, Message* message, Value value) {
    return afterChain(region, restOfChain(*region, message, value));
  }

  Value afterChain(const Region* region, Value value) {
    while (region->kind != Region::Kind::Root) {
      value = guarded(*region, [&] { return finishMessage(*region, value); });
      if (region->kind == Region::Kind::CollectionBody) break;
      value = restOfChain(*region->parent, region->message, value);
      region = region->parent;
    }
    return value;
  }

  // The pass has begun, but its body has not.
  Value afterBinding(const Site& bind, Value value) {
    const Region& region = *bind.region;
    const Site& next = (&bind)[1];
    if (!value.isStop()) {
      value = guarded(region, [&] {
        if (next.op == Op::Bind && next.region == &region) {
          setSlot(state_, context_, next.assignedName(), registers_[next.b]);
        }
        return evaluate(state_, region.first, context_);
      });
    }
    return afterChain(&region, value);
  }

  Value startLoop(const Region& region) {
    return afterMessage(region.parent, region.message,
                        guarded(region, [&] { return runCounted(region, 0, state_.nil); }));
  }

private:
  template <class Work>
  Value guarded(const Region& region, Work work) {
    try {
      return work();
    } catch (...) {
      return raiseThrown(state_, region.message);
    }
  }

  [[nodiscard]] Value at(Register place) const {
    return place == kNoRegister ? context_ : registers_[place];
  }

  Value restOfChain(const Region& region, Message* done, Value value) {
    if (value.isStop() ||
        (region.kind == Region::Kind::Root && chunk_.kind == Chunk::Kind::Message)) {
      return value;
    }
    if (region.kind == Region::Kind::Root && chunk_.isStatement) {
      chunk_.rest = done->next;
      return walkStatement(state_, chunk_.rest, value, at(region.target), context_);
    }
    return walkChain(state_, done->next, value, at(region.target), context_, region.end);
  }

  // The value of the region's message, given that of the region's chain.
  Value finishMessage(const Region& region, Value value) {
    if (region.isLoop()) return finishLoop(region, value);
    if (region.kind == Region::Kind::CallArgument) return finishCall(region, value);
    if (region.kind == Region::Kind::Try) {
      if (state_.stop == Stop::Unwind) return value;
      if (state_.stop == Stop::Exception) return state_.catchException(state_);
      state_.takeStop();
      return state_.nil;
    }
    if (value.isStop()) {
      const bool consumes = region.kind == Region::Kind::SecondOperand && !state_.isUnwinding();
      return consumes ? state_.takeStop() : value;
    }
    switch (region.kind) {
      case Region::Kind::ThenReceiver: return at(region.receiver);
      case Region::Kind::ThenNil: return state_.nil;
      case Region::Kind::SecondOperand: return askIsTrue(state_, value);
      case Region::Kind::BuiltinArgument: return finishBuiltin(region, value);
      case Region::Kind::VariableValue: return registers_[region.base] = value;
      case Region::Kind::SlotValue: return finishAssignment(region, value);
      default: return value;
    }
  }

  // Calls the builtin with a copy of the message, in which the evaluated arguments are literals.
  Value finishBuiltin(const Region& region, Value value) {
    Message* message = copyAlone(state_, *region.message);
    for (size_t index = region.firstInline;
         index <= region.index && index < message->arguments.size(); ++index) {
      message->arguments[index] = makeLiteral(
          state_,
          index == region.index ? value : registers_[region.base + index - region.firstInline]);
    }
    return activate(state_, region.builtin, at(region.receiver), {message, Value(), context_});
  }

  Value finishCall(const Region& region, Value value) {
    if (value.isStop())
      return !state_.isUnwinding() && endsStops(region, registers_) ? state_.takeStop() : value;
    Value* pending = registers_ + region.base;
    pending[kFirstArgument + region.index] = value;
    return finishPendingCall(state_, region.exit[-1], pending, region.index + 1);
  }

  Value finishAssignment(const Region& region, Value value) {
    const Value* pending = registers_ + region.base;
    if (pending[kReceiver].isSet()) {
      return assignSlowly(state_, *keptEntry(pending), pending[kReceiver], value);
    }
    setSlot(state_, context_, static_cast<Symbol*>(region.builtin.object()), value);
    return value;
  }

  Value runCounted(const Region& region, int passesDone, Value last) {
    const Value* loop = registers_ + region.base;
    Counter counter{loop[kCounter].number(), loop[kLimit].number(), loop[kStep].number()};
    if (passesDone != 0) counter.next += counter.step;
    return runCountedLoop(state_, static_cast<Symbol*>(region.builtin.object()), region.first,
                          context_, context_, counter, last);
  }

  Value finishLoop(const Region& region, Value value) {
    const Value* loop = registers_ + region.base;
    if (region.kind == Region::Kind::CollectionBody) {
      Collection collection{chunk_.collection, loop[kItems].as<List>(), region.form, context_,
                            loop[kCollected]};
      if (!collection.accept(state_, loop[kCurrentItem], value)) return collection.result;
      return collection.run(state_, static_cast<size_t>(loop[kPosition].number()));
    }
    if (region.kind == Region::Kind::WhileCondition) {
      if (!value.isStop()) value = truthOf(state_, value);
      if (value == state_.falseValue) {
        return region.result != kNoRegister ? registers_[region.result] : state_.nil;
      }
      if (!value.isStop()) value = evaluate(state_, region.form.body, context_);
    }
    Value last;
    if (!continuesAfter(state_, value, last)) return last;
    if (region.kind == Region::Kind::CountedBody) return runCounted(region, 1, last);
    if (region.kind != Region::Kind::ItemBody) {
      return runWhileLoop(state_, region.condition, region.form.body, context_, last);
    }
    for (Value position = loop[kPosition];; position = Value(position.number() + 1)) {
      position = nextPosition(loop[kItems], position);
      const Value item = itemOrUnset(loop[kItems], position);
      if (!item.isSet() ||
          !continuesAfter(state_,
                          region.form.run(state_, context_, indexAt(loop[kItems], position), item),
                          last))
        return last;
    }
  }

  State& state_;
  Chunk& chunk_;
  Value* registers_;
  Value context_;
};

}  // namespace

Value finishInTree(State& state, Frame& frame, const Site& site, Value value) {
  Handover handover(state, frame);
  if (site.op == Op::Walk) return handover.afterChain(site.region, value);
  if (site.op == Op::Bind) return handover.afterBinding(site, value);
  return handover.afterMessage(site.region, site.message, value);
}

Value finishRegionInTree(State& state, Frame& frame, const Region& region, Value value) {
  return Handover(state, frame).afterChain(&region, value);
}

Value finishAtBackEdgeInTree(State& state, Frame& frame, const Site& backEdge, Value value) {
  const Region& region = *backEdge.region;
  if (value.isStop()) return finishRegionInTree(state, frame, region, value);
  if (backEdge.op == Op::ForLoop) return startLoopInTree(state, frame, region);
  const Value last = region.result != kNoRegister ? frame.registers()[region.result] : state.nil;
  return finishRegionInTree(state, frame, region, state.stopWith(Stop::Continue, last));
}

Value startLoopInTree(State& state, Frame& frame, const Region& region) {
  return Handover(state, frame).startLoop(region);
}

}  // namespace io
