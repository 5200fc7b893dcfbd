#include "runtime/eval/evaluator.h"

#include <algorithm>

#include "runtime/core/number_text.h"
#include "runtime/core/stack.h"
#include "runtime/eval/frame.h"
#include "runtime/eval/primitive.h"

namespace io {
namespace {

// A `self` that leads back to its own Locals would otherwise be followed for ever.
constexpr int kMostSelfHops = 1'000'000;

// The leading arguments of a call, on the stack if they are few.
class Arguments {
public:
  explicit Arguments(size_t count)
      : values_(count <= std::size(few_) ? few_ : gcArray<Value>(count), count) {}

  // Takes what is given, evaluates the rest, and pads with nil. Answers false on a stop.
  bool fill(State& state, const CallOrigin& origin, std::span<const Value> given) {
    Value sender = origin.sender;
    for (size_t index = 0; index < values_.size(); ++index) {
      Message* argument = origin.message->argument(index);
      if (index < given.size()) {
        values_[index] = given[index];
      } else if (argument == nullptr || argument->isLiteral()) {
        values_[index] = argument == nullptr ? state.nil : argument->cachedResult;
      } else {
        if (!sender.isSet()) sender = contextOf(state, state.frame);
        values_[index] = evaluate(state, argument, sender);
        if (values_[index].isStop()) return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::span<const Value> values() const { return values_; }

private:
  Value few_[4];
  std::span<Value> values_;
};

Value activateBlock(State& state, Block& block, Value target, const CallOrigin& origin,
                    std::span<const Value> evaluated) {
  Arguments arguments(block.code->parameters.size());
  if (!arguments.fill(state, origin, evaluated)) {
    // The arguments count as part of the activation, so it consumes their stops.
    return state.isUnwinding() || block.code->passStops ? Value::stop() : state.takeStop();
  }
  // Evaluating them may have given the block other parameters.
  if (block.code->parameters.size() > arguments.values().size()) {
    return activateBlock(state, block, target, origin, arguments.values());
  }
  return block.code->entry(state, &block, &origin, target, arguments.values().data());
}

Value activatePrimitive(State& state, const Primitive& primitive, Value target,
                        const CallOrigin& origin, std::span<const Value> evaluated) {
  const size_t given = std::max(origin.message->arguments.size(), evaluated.size());
  Arguments arguments(primitive.eagerCount == Primitive::kAllArguments
                          ? given
                          : std::min<size_t>(primitive.eagerCount, given));
  if (!arguments.fill(state, origin, evaluated)) return Value::stop();
  Invocation call{state, target, arguments.values(), origin.message, origin.sender};
  return callPrimitive(primitive, call);
}

struct SharedCall {
  Message* message = nullptr;
};

Value raiseUnanswered(State& state, Value target, Message* message) {
  Text error("'");
  error.append(typeNameOf(state, target)).append("' does not respond to message '");
  return raiseError(state, error.append(message->name->text).append("'"), message);
}

// Whether `forward`, as found on receiver, only passes the message on to the receiver's self.
bool forwardsToSelf(Value receiver, Value forward) {
  return receiver.as<Locals>() != nullptr && intrinsicOf(forward) == Intrinsic::ForwardToSelf;
}

Value performOnThisSegment(State& state, Message* message, Value target, Value context) {
  countEffect(&EffectCounts::callbacks);
  const Value firstTarget = target;
  for (int hops = 0; hops < kMostSelfHops; ++hops) {
    target = peek(target);
    if (isForwarder(target)) {
      if (message->name == state.names.type) return intern(state, Forwarder::type.name);
      target = awaitValue(state, target);
      if (target.isStop()) return target;
    }
    Found found = lookup(state, target, message->name);
    if (!found) {
      found = lookup(state, target, state.names.forward);
      if (!found) break;
      if (forwardsToSelf(target, found.value)) {
        const Value self = target.as<Locals>()->variables[Layout::kSelf];
        if (!self.isSet()) break;
        target = self;
        continue;
      }
    }
    if (!isActivatable(found.value)) return found.value;
    // An inline method runs where it was sent to, which for a bare name is the sender's context.
    if (peek(found.value).as<Message>() != nullptr) target = firstTarget;
    return activate(state, found.value, target, {message, found.holder, context});
  }
  return raiseUnanswered(state, target, message);
}

}  // namespace

Value perform(State& state, Message* message, Value target, Value context) {
  if (!stackIsLow(state)) return performOnThisSegment(state, message, target, context);
  return withStack(state, [&] { return performOnThisSegment(state, message, target, context); });
}

Value walkChain(State& state, Message* message, Value current, Value target, Value context,
                const Message* end) {
  Value result = current;
  for (; message != end && message != nullptr; message = message->next) {
    if (message->name == state.names.terminator) {
      current = target;
      continue;
    }
    if (message->cachedResult.isSet()) {
      result = message->cachedResult;
    } else if (state.sendObserver != nullptr &&
               state.sendObserver(state, message, current, context).isStop()) {
      return Value::stop();
    } else {
      result = perform(state, message, current, context);
      if (result.isStop()) break;
    }
    current = result;
  }
  return result;
}

Value evaluateInTree(State& state, Message* chain, Value target, Value context) {
  return walkChain(state, chain, target, target, context);
}

Value activate(State& state, Value callee, Value target, const CallOrigin& origin,
               std::span<const Value> evaluated) {
  countEffect(&EffectCounts::callbacks);
  callee = peek(callee);
  if (auto* block = callee.as<Block>())
    return activateBlock(state, *block, target, origin, evaluated);
  if (const auto* primitive = callee.as<Primitive>()) {
    return activatePrimitive(state, *primitive, target, origin, evaluated);
  }
  if (auto* message = callee.as<Message>()) return evaluate(state, message, target);
  const Found handler = lookup(state, callee, state.names.activate);
  if (!handler) return callee;
  if (!isActivatable(handler.value)) return handler.value;
  return withStack(state, [&] {
    // Not a tail call: an object that is its own `activate` must run out of stack, not spin.
    const CallOrigin inner{origin.message, handler.holder, origin.sender};
    return activate(state, handler.value, target, inner, evaluated);
  });
}

Value enterInTree(State& state, Block* block, const CallOrigin* origin, Value target,
                  const Value* arguments) {
  Code& code = *block->code;
  // The runtime's own methods were made before a faster tier was installed.
  if (code.entry != state.tier.entry && code.entry == enterInTree) {
    code.entry = state.tier.entry;
    return code.entry(state, block, origin, target, arguments);
  }
  if (code.layout == nullptr) code.layout = makeLayout(state, code.parameters, false);
  CallOrigin complete = *origin;
  if (!complete.sender.isSet()) complete.sender = contextOf(state, state.frame);
  if (!target.isSet()) target = complete.sender;
  Locals* locals = makeLocals(state, *code.layout, block, target, complete);
  locals->variables[Layout::kSelf] = block->scope.isSet() ? block->scope : target;
  std::copy_n(arguments, code.parameters.size(), locals->variables + Layout::kFirstParameter);
  const Value result = evaluate(state, bodyOf(state, code), locals);
  return finishActivation(state, code, result, locals, target, origin->message);
}

Value finishActivation(State& state, const Code& code, Value result, Locals* locals, Value target,
                       Message* message) {
  assert(result.isStop() == (state.stop != Stop::None));
  if (result.isStop()) {
    if (state.isUnwinding()) noteUnwinding(state, target, message);
    if (state.isUnwinding() || code.passStops) return result;
    result = state.takeStop();
  }
  if (locals == nullptr || locals->stopStatus == Stop::None || code.passStops) return result;
  return state.stopWith(locals->stopStatus, result);
}

Value send(State& state, Value target, Symbol* name, std::span<const Value> arguments) {
  // A primitive with a direct entry needs no message.
  const auto* primitive =
      isForwarder(target) ? nullptr : lookup(state, target, name).value.as<Primitive>();
  if (primitive != nullptr && primitive->isActivatable()) {
    const size_t count = std::min<size_t>(arguments.size(), primitive->eagerCount);
    const Value result = primitive->direct != nullptr
                             ? primitive->direct->boxed(state, target, arguments.data(), count)
                             : Value();
    if (result.isSet()) return result;
  }
  return perform(state, makeMessage(state, name, arguments), target, target);
}

Value send(State& state, Value target, std::string_view name,
           std::initializer_list<Value> arguments) {
  return send(state, target, intern(state, name), {arguments.begin(), arguments.size()});
}

Value callBlock(State& state, Block& block, std::span<const Value> arguments, Value sender) {
  // Making the message takes longer than a short block runs, and few ever look at its arguments.
  const Layout* layout = block.code->compiledLayout;
  const bool isUnseen = layout != nullptr && !mustKeepSender(state, *layout) &&
                        block.code->parameters.size() <= arguments.size();
  Message*& shared = state.extension<SharedCall>().message;
  if (shared == nullptr) shared = makeMessage(state, state.names.call);
  const CallOrigin origin{isUnseen ? shared : makeMessage(state, state.names.call, arguments),
                          sender, sender};
  return withStack(state, [&] { return activateBlock(state, block, sender, origin, arguments); });
}

Value truthOf(State& state, Value value) {
  value = resolve(state, value);
  if (value.isStop() || value == state.trueValue) return value;
  if (value == state.nil || value == state.falseValue) return state.falseValue;
  Symbol* asBoolean = state.names.asBoolean;
  if (!asBoolean->isRedefined || !lookup(state, value, asBoolean)) return state.trueValue;
  value = send(state, value, asBoolean);
  if (!value.isStop()) value = resolve(state, value);
  return value.isStop() ? value : state.boolean(value != state.nil && value != state.falseValue);
}

Value askIsTrue(State& state, Value operand) {
  operand = resolve(state, operand);
  if (operand.isStop() || operand == state.trueValue) return operand;
  if (operand == state.nil || operand == state.falseValue) return state.falseValue;
  return state.names.isTrue->isRedefined ? send(state, operand, state.names.isTrue)
                                         : state.trueValue;
}

bool isYes(State& state, Value value) {
  value = checked(resolve(state, value));
  return value != state.nil && value != state.falseValue;
}

Sequence& asString(State& state, Value value) {
  if (!state.names.asString->isRedefined) {
    if (value.isNumber()) return *makeBytes(state, NumberText(value.number()).view());
    if (value.object()->shape == state.shapes.sequence) return *value.as<Sequence>();
  }
  const Value text = checked(resolve(state, checked(send(state, value, state.names.asString))));
  if (auto* sequence = text.as<Sequence>()) return *sequence;
  if (text.isNumber()) return *makeBytes(state, NumberText(text.number()).view());
  fail({"asString must answer a Sequence, not a '", typeNameOf(state, text), "'"});
}

void observeSends(State& state, decltype(State::sendObserver) observer) {
  state.sendObserver = observer;
  if (observer != nullptr) state.changeEverything();
}

}  // namespace io
