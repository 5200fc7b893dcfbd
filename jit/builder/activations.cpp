// Entering and leaving frames, their variables and contexts, and stops.
#include <algorithm>

#include "interp/interpreter.h"
#include "jit/builder/builder.h"
#include "jit/builder/helpers.h"
#include "jit/builder/inlining.h"
#include "jit/builder/liveness.h"
#include "jit/deoptimization.h"
#include "runtime/core/stack.h"

namespace io {
namespace {

// LLVM's time grows with the graph. Tiny callees are smaller inline than as calls.
constexpr size_t kNodeBudget = 5000;
constexpr size_t kNodeBudgetForTiny = 9000;
constexpr size_t kNodeBudgetForRecursion = 400;
constexpr size_t kTinyInstructions = 12;
constexpr size_t kMostInstructionsInlined = 250;
constexpr size_t kDeepestInlining = 24;

ir::Field wordAt(size_t offset) { return {ir::kImmutable, static_cast<uint32_t>(offset)}; }

constexpr size_t kLocalsOrigin = offsetof(Locals, origin);

}  // namespace

using ir::Node;
using ir::Rep;

Node* Builder::parameter(int index) {
  Node* node = add(ir::Op::Parameter, Rep::Word, ir::kAnything);
  node->imm = index;
  return node;
}

void Builder::enterRoot(Activation& root) {
  Chunk& chunk = *root.chunk;
  const bool isMethod = chunk.kind == Chunk::Kind::Method;
  root.block = isMethod ? parameter(1) : unset();
  root.origin = chunk.layout != nullptr ? parameter(2) : unset();
  root.target = parameter(3);
  Node* arguments = parameter(4);
  const auto argument = [&](size_t index) {
    return load(arguments, wordAt(index * sizeof(Value)), nullptr, ir::kAnyValue);
  };
  if (chunk.layout != nullptr) {
    rootSender_ = add(ir::Op::RootSender, Rep::Word, ir::kPlainObject | ir::kSpecial);
    rootSender_->imm = function(senderOfRoot)->imm;
  }
  Nodes registers(chunk.registerCount);
  if (isMethod) {
    for (size_t index = 0; index < chunk.parameters; ++index)
      registers[Layout::kFirstParameter + index] = argument(index);
    registers[Layout::kSelf] = rootSelf(root);
  } else if (chunk.kind == Chunk::Kind::Collection) {
    root.target->type = ir::kAnyValue;
    registers[Layout::kSelf] = root.target;
    registers[collectionBase(chunk) + kItems] = argument(0);
    registers[collectionBase(chunk) + kCollected] = argument(1);
  } else {
    root.target->type = ir::kAnyValue;
    registers[Chunk::kContext] = root.context = argument(0);
    registers[Chunk::kChainTarget] = root.target;
    root.target = unset();
  }
  push(root, registers);
}

// The block's scope, else the target, else the sender.
Node* Builder::rootSelf(Activation& root) {
  Node* scope = load(root.block, IO_FIELD(ir::kOtherClass, Block, scope));
  std::vector<Path> paths;
  const auto choose = [&](Node* self) {
    path_.registers = {self};
    paths.push_back(std::move(path_));
  };
  branch(
      same(scope, unset()),
      [&] {
        branch(
            same(root.target, unset()),
            [&] {
              Node* sender = add(ir::Op::RootSender, Rep::Word, ir::kAnyValue);
              sender->imm = rootSender_->imm;
              choose(sender);
            },
            [&] { choose(root.target); });
      },
      [&] { choose(scope); });
  merge(paths);
  return std::exchange(path_.registers, {})[0];
}

void Builder::enterLoop(Activation& root) {
  Chunk& chunk = *root.chunk;
  const Instruction& header = *code_.unit->backEdge->jump;
  root.block = parameter(1);
  root.origin = root.target = unset();
  root.message = code_.unit->message;
  Node* frame = load(root.block, wordAt(offsetof(LoopEntry, frame)));
  code_.needsLocals = chunk.layout != nullptr && decisions_.needLocals.contains({});
  if (code_.needsLocals || chunk.layout == nullptr) {
    root.context = load(frame, wordAt(offsetof(Frame, context)), nullptr, ir::kAnyValue);
  }
  Nodes registers(chunk.registerCount);
  for (uint32_t place = 0; place < chunk.registerCount; ++place) {
    const bool isInLocals = code_.needsLocals && place < chunk.variables && place != Layout::kSelf;
    if (isInLocals || (chunk.layout != nullptr && place == Layout::kCall) ||
        !isLiveBefore(chunk, header, place))
      continue;
    const bool mayBeUnset = place >= Layout::kFirstParameter + chunk.parameters;
    registers[place] = load(frame, wordAt(sizeof(Frame) + place * sizeof(Value)), nullptr,
                            mayBeUnset ? ir::kAnything : ir::kAnyValue);
  }
  if (chunk.layout == nullptr) registers[Chunk::kContext] = root.context;
  const Instruction& backEdge = *code_.unit->backEdge;
  if (backEdge.op == Op::ForLoop && backEdge.message->arguments.size() <= 4) {
    registers[backEdge.a + kStep] = graph_.number(1);
  }
  push(root, registers);
}

// Makes frame the current activation. Null registers are unset or dead.
void Builder::push(Activation& frame, const Nodes& registers) {
  Chunk& chunk = *frame.chunk;
  code_.assumeValid(chunk);
  frame.parent = frame_;
  frame.id = activationCount_++;
  frame.base = path_.registers.size();
  if (frame_ != nullptr) {
    frame.path = frame_->path;
    frame.path.insert(frame.path.end(), {frame_->at, &chunk});
  }
  path_.registers.insert(path_.registers.end(), registers.begin(), registers.end());
  path_.registers.resize(frame.base + chunk.registerCount);
  frame_ = &frame;
  if (chunk.layout == nullptr) return;

  const auto marker = [&](uint32_t kind) {
    Node* node = graph_.make(ir::Op::Marker, Rep::Word, ir::kPlainObject);
    node->imm = frame.id * 2 + kind;
    return node;
  };
  frame.call = marker(1);
  frame.hasLocals = decisions_.needLocals.contains(frame.path);
  if (!frame.hasLocals) {
    frame.context = marker(0);
  } else if (frame.context == nullptr) {
    makeLocals(frame, registers);
  }
  for (size_t place = Layout::kCall; place < chunk.variables; ++place) {
    Node*& variable = path_.registers[frame.base + place];
    if (frame.hasLocals || variable == nullptr) variable = unset();
  }
}

void Builder::makeLocals(Activation& frame, const Nodes& variables) {
  const Layout& layout = *frame.chunk->layout;
  const size_t bytes = sizeof(Locals) + layout.names.size() * sizeof(Value);
  Node* sender = real(senderOf(frame));
  Node* locals = nullptr;
  if (bytes <= Heap::kLargestSmall) {
    locals = allocate(bytes, layout.shape,
                      {ir::kImmutable, sizeof(Locals), offsetof(Locals, variables)});
  } else {
    locals = invoke(ir::Op::Query, function(helpers::makeLocals), {stateNode(), address(&layout)});
  }
  // No checkpoint knows of this object, so filling it is no effect.
  const auto fill = [&](ir::Field field, Node* value) {
    if (value != unset()) add(ir::Op::Store, Rep::None, 0, {locals, value})->field = field;
  };
  const auto ofOrigin = [&](size_t offset, Value known) {
    return frame.origin->isConstant() ? constant(known) : load(frame.origin, wordAt(offset));
  };
  fill(wordAt(offsetof(Locals, block)), frame.block);
  Node* target = frame.target == unset() ? sender : frame.target;
  if (frame.parent == nullptr && frame.chunk->kind == Chunk::Kind::Method) {
    target = invoke(ir::Op::Query, function(helpers::firstSet), {target, sender});
  }
  fill(wordAt(offsetof(Locals, target)), target);
  fill(wordAt(kLocalsOrigin + offsetof(CallOrigin, message)),
       ofOrigin(offsetof(CallOrigin, message), frame.message));
  fill(wordAt(kLocalsOrigin + offsetof(CallOrigin, slotContext)),
       ofOrigin(offsetof(CallOrigin, slotContext), frame.slotContext));
  fill(wordAt(kLocalsOrigin + offsetof(CallOrigin, sender)), sender);
  fill(wordAt(offsetof(Locals, coroutine)),
       load(stateNode(), IO_FIELD(ir::kImmutable, State, coroutine)));
  for (uint32_t index = 0; index < std::min(layout.names.size(), variables.size()); ++index) {
    if (variables[index] != nullptr) fill(variableField(layout, index), variables[index]);
  }
  frame.context = locals;
}

bool Builder::mayInline(const Chunk* chunk) const {
  if (chunk == nullptr || chunk->isInvalid || chunk->calls == 0 ||
      chunk->instructions.size() > kMostInstructionsInlined) {
    return false;
  }
  size_t depth = 0;
  size_t recursions = 0;
  for (const Activation* frame = frame_; frame != nullptr; frame = frame->parent, ++depth) {
    recursions += frame->chunk == chunk && frame->message == frame_->at->message ? 1 : 0;
    recursions += frame->chunk == chunk && frame->parent == nullptr ? 1 : 0;
  }
  const size_t budget = recursions > 0                                    ? kNodeBudgetForRecursion
                        : chunk->instructions.size() <= kTinyInstructions ? kNodeBudgetForTiny
                                                                          : kNodeBudget;
  return depth < kDeepestInlining && recursions < 2 && graph_.nodeCount() < budget &&
         (chunk == code_.unit->chunk || isWorthInlining(*chunk));
}

// Runs the frame's chunk in place of the current instruction's send.
void Builder::inlineFrame(Activation& frame, const Nodes& registers) {
  if (!isReached()) return;
  Activation& caller = *frame_;
  for (uint32_t place = caller.chunk->variables; place < caller.chunk->registerCount; ++place) {
    if (!isLiveDuring(*caller.chunk, *caller.at, place))
      path_.registers[caller.base + place] = nullptr;
  }
  ++code_.compilation->inlinedCount;
  push(frame, registers);
  withStack(state_, [&] {
    runInstructions(frame.chunk->instructions.data(), &frame.chunk->instructions.back());
    return state_.nil;
  });
  frame_ = &caller;
}

// The running activation whose Locals or Call this is, or null.
Builder::Activation* Builder::frameOf(const Node* contextOrCall) {
  for (Activation* frame = frame_; frame != nullptr; frame = frame->parent) {
    if (frame->chunk->layout != nullptr &&
        (frame->context == contextOrCall || frame->call == contextOrCall))
      return frame;
  }
  return nullptr;
}

// The value as an object that exists. If it does not yet, this attempt is void.
Node* Builder::real(Node* value) {
  if (value->op != ir::Op::Marker) return value;
  Activation* frame = frameOf(value);
  if (frame != nullptr && frame->hasLocals) {
    Node* call = invoke(ir::Op::Helper, function(callOf), {stateNode(), frame->context});
    call->field = variableField(*frame->chunk->layout, Layout::kCall);
    return call;
  }
  // Locals may outlive the stack, and still know their sender.
  for (; frame != nullptr && isReached(); frame = frame->parent) {
    decisions_.needLocals.insert(frame->path);
    decisions_.areComplete = false;
  }
  return graph_.make(ir::Op::Parameter, Rep::Word, ir::kPlainObject);
}

Node* Builder::senderOf(Activation& frame) {
  if (frame.sender != nullptr) return frame.sender;
  if (frame.parent != nullptr) return frame.parent->context;
  if (rootSender_ != nullptr) return rootSender_;
  return load(frame.context, wordAt(kLocalsOrigin + offsetof(CallOrigin, sender)), nullptr,
              ir::kAnyValue);
}

// Changing self invalidates the chunk, so that is a register even where there are Locals.
Node* Builder::read(Activation& frame, Register place) {
  if (frame.hasLocals && place < frame.chunk->variables && place != Layout::kSelf) {
    const bool isParameter = place < Layout::kFirstParameter + frame.chunk->parameters;
    return load(frame.context, variableField(*frame.chunk->layout, place), nullptr,
                isParameter ? ir::kAnyValue : ir::kAnything);
  }
  Node* value = isReached() ? path_.registers[frame.base + place] : nullptr;
  return value != nullptr ? refined(value) : unset();
}

void Builder::write(Activation& frame, Register place, Node* value) {
  if (frame.hasLocals && place < frame.chunk->variables) {
    store(frame.context, variableField(*frame.chunk->layout, place), value);
  } else if (isReached()) {
    path_.registers[frame.base + place] = value;
  }
}

// An operand of the current instruction, which the flag may mark as an unchecked variable.
Node* Builder::operand(Register place, uint8_t variableFlag) {
  Node* value = read(place);
  if (frame_->at->has(variableFlag)) expectPlain(value);
  return value;
}

// Ends the send of the frame's current instruction.
void Builder::answer(Activation& frame, Node* value) {
  write(frame, frame.at->dst, value);
  goTo(frame, frame.at->afterSend());
}

// Takes an inlined frame off the path. Answers value, made real if it belonged to the frame.
Node* Builder::pop(Activation& frame, Node* value) {
  if (frame.hasLocals && frame.chunk->code != nullptr) {
    guard(same(load(frame.context, IO_FIELD(ir::kOtherClass, Locals, stopStatus)), unset()),
          Reason::Stop);
  }
  if (!isReached()) return value;
  path_.registers.resize(frame.base);
  const auto outlives = [&](const Node* each) {
    return each != nullptr && each->op == ir::Op::Marker && each->imm / 2 == frame.id;
  };
  for (Node*& each : path_.registers) {
    if (outlives(each)) each = real(each);
  }
  return outlives(value) ? real(value) : value;
}

void Builder::returnFrom(Activation& frame, Node* value) {
  if (frame.parent == nullptr && code_.unit->isLoop()) return leave(Reason::Finished);
  if (frame.parent == nullptr) checkExpectations();
  value = pop(frame, frame.continuation == Continuation::AnswerTarget ? frame.target : value);
  if (frame.parent != nullptr) return answer(*frame.parent, value);
  end(ir::Op::Return, {value});
  path_ = {};
}

// Unwinds as the interpreter would, through the inlined frames.
void Builder::stop(Stop kind, Node* value) {
  for (Activation* frame = frame_;; frame = frame->parent) {
    for (const Nest* nest = frame->at->nest; nest != nullptr; nest = nest->parent) {
      bool consumes =
          nest->isLoop() ? kind != Stop::Return : nest->kind == Nest::Kind::SecondOperand;
      if (nest->kind == Nest::Kind::CallArgument) {
        const auto& callees = frame->pendingCalls[nest->base];
        if (callees.size() != 1 || (callees[0].code == nullptr && callees[0].value != nullptr &&
                                    !callees[0].value->isConstant())) {
          return leave(Reason::Stop);
        }
        consumes = callees[0].code != nullptr && !callees[0].code->passStops;
      }
      if (!consumes) continue;
      if (nest->result != kNoRegister) write(*frame, nest->result, value);
      return goTo(*frame, nest->isLoop() && kind == Stop::Continue ? nest->nextPass : nest->exit);
    }
    const Code* method = frame->chunk->code;
    if (method != nullptr && !method->passStops) return returnFrom(*frame, value);
    if (frame->continuation == Continuation::RelayStop) return leave(Reason::Stop);
    if (frame->parent == nullptr && code_.unit->isLoop()) return leave(Reason::Finished);
    if (frame->parent == nullptr) break;
    value = pop(*frame, value);
  }
  beforeEffect();
  end(ir::Op::Return, {invoke(ir::Op::Helper, function(helpers::stopWith),
                              {stateNode(), graph_.word(static_cast<uint64_t>(kind)), value})});
  path_ = {};
}

}  // namespace io
