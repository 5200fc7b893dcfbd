// Branches and loops.
#include "interp/interpreter.h"
#include "interp/progression.h"
#include "interp/slow_paths.h"
#include "interp/tier.h"
#include "jit/builder/builder.h"
#include "jit/builder/liveness.h"
#include "runtime/library/object/object.h"

namespace io {

using ir::Node;
using ir::Rep;

// Only registers that the loop changes get a phi, so that the others stay known. That a callee
// changes one of them is found at the back edge, and taken into account in the next attempt.
void Builder::beginLoop(Instruction& backEdge) {
  Activation& frame = *frame_;
  Decisions::Path name = frame.path;
  name.push_back(&backEdge);
  std::vector<size_t> changing;
  for (size_t index = 0; index < path_.registers.size(); ++index) {
    bool changes = decisions_.changeInLoop.contains({name, index});
    if (index >= frame.base) {
      const Register place = index - frame.base;
      if (!isLiveBefore(*frame.chunk, *frame.at, place) ||
          (frame.hasLocals && place < frame.chunk->variables))
        continue;
      for (const Instruction* each = frame.at; each <= &backEdge; ++each)
        changes = changes || writes(*each, place);
    }
    if (!changes) continue;
    changing.push_back(index);
    Node*& value = path_.registers[index];
    value = value != nullptr ? real(refined(value)) : unset();
  }
  path_.needsCheckpoint = true;
  refreshCheckpoint();
  end(ir::Op::Jump);

  ir::Block* header = path_.block = newSuccessor(path_.block);
  header->entryState = path_.checkpoint;
  header->loopSite = &backEdge;
  header->maySpeculate = !backEdge.learnt(Instruction::kNoHoisting);
  for (const size_t index : changing) {
    Node* phi = graph_.make(ir::Op::Phi, Rep::Word, ir::kAnyValue | path_.registers[index]->type,
                            {path_.registers[index]});
    phi->block = header;
    header->phis.push_back(phi);
    path_.registers[index] = phi;
  }
  forgetShapes();
  frame.loops.push_back({&backEdge, header, path_.registers});
  path_.needsCheckpoint = true;
  refreshCheckpoint();
  guard(test(ir::Op::Not, {add(ir::Op::Interrupted, Rep::Boolean, ir::kBoolean)}),
        Reason::Interrupt);
}

void Builder::closeLoop(Instruction& backEdge) {
  if (!isReached()) return;
  Activation& frame = *frame_;
  const Loop& loop = *std::find_if(frame.loops.begin(), frame.loops.end(),
                                   [&](const Loop& each) { return each.backEdge == &backEdge; });
  checkExpectations();
  for (size_t index = 0; index < loop.atHeader.size(); ++index) {
    Node* before = loop.atHeader[index];
    Node* after = path_.registers[index];
    if (before != nullptr && before->op == ir::Op::Phi && before->block == loop.header) {
      before->inputs.push_back(after != nullptr ? real(after) : unset());
    } else if (before != nullptr && after != nullptr && before != after) {
      Decisions::Path name = frame.path;
      name.push_back(&backEdge);
      decisions_.changeInLoop.emplace(std::move(name), index);
      decisions_.areComplete = false;
    }
  }
  end(ir::Op::Jump);
  path_.block->successors.push_back(loop.header);
  loop.header->predecessors.push_back(path_.block);
  path_ = {};
}

// A side that the current instruction has never taken is not built.
void Builder::branchByProfile(Node* condition, const std::function<void()>& ifTrue,
                              const std::function<void()>& ifFalse) {
  const Instruction& instruction = *frame_->at;
  if (condition->isConstant() || (instruction.wentOn && instruction.jumped) ||
      instruction.learnt(Instruction::kFailedOnce)) {
    return branch(condition, ifTrue, ifFalse);
  }
  if (!instruction.wentOn && !instruction.jumped) return leave(Reason::Unreached);
  guard(instruction.wentOn ? condition : test(ir::Op::Not, {condition}), Reason::Unreached);
  instruction.wentOn ? ifTrue() : ifFalse();
}

// Neither nil nor false. A forwarder leaves.
Node* Builder::isYes(Node* value) {
  if (value->type == ir::kBoolean) return value;
  expectPlain(value);
  return test(ir::Op::And, {test(ir::Op::Not, {same(value, constant(state_.nil))}),
                            test(ir::Op::Not, {same(value, graph_.boolean(false))})});
}

void Builder::visitConditionalJump(Instruction& jump) {
  Node* value = read(jump.a);
  const bool isAsked = jump.op == Op::JumpIfFalse && !value->isOnly(ir::kBoolean | ir::kNil);
  const auto onTrue = [&] { goOn(); };
  const auto onFalse = [&] { goTo(*frame_, jump.jump); };
  if (value->isOnly(ir::kBoolean | ir::kNil) ||
      !(jump.tookSlowPath || jump.learnt(Instruction::kNoSpeculation))) {
    if (isAsked && state_.names.asBoolean->isRedefined) {
      guard(test(ir::Op::Not,
                 {test(ir::Op::And,
                       {isYes(value), test(ir::Op::Not, {same(value, graph_.boolean(true))})})}),
            Reason::Type);
    } else if (isAsked) {
      code_.assumeNotRedefined(state_.names.asBoolean);
    }
    return branchByProfile(isYes(value), onTrue, onFalse);
  }
  Node* truth = invoke(ir::Op::Call, function(testSlowly),
                       {stateNode(), address(&jump), value, contextIf(false)});
  branch(same(truth, graph_.boolean(true)), onTrue, onFalse);
}

void Builder::visitIsTrue(Instruction& instruction) {
  Node* value = read(instruction.a);
  if (value->isOnly(ir::kBoolean | ir::kNil)) return answer(isYes(value));
  if (instruction.tookSlowPath || state_.names.isTrue->isRedefined ||
      instruction.learnt(Instruction::kNoSpeculation)) {
    return answer(invoke(ir::Op::Call, function(askIsTrue), {stateNode(), value}));
  }
  code_.assumeNotRedefined(state_.names.isTrue);
  answer(isYes(value));
}

// Counters are integers if they always have been.
Node* Builder::counterValue(Node* value, Instruction& backEdge) {
  const uint8_t kinds = backEdge.kindsOfA | backEdge.kindsOfB;
  if ((kinds & kFraction) != 0 || backEdge.learnt(Instruction::kNoIntegers)) return number(value);
  return integer(value, kinds, &backEdge);
}

Node* Builder::isInRange(Node* counter, Node* limit, Node* step) {
  Node* countsUp = test(ir::Op::Less, {graph_.number(0), step});
  const auto failsGoing = [&](Node* isDirection, Node* low, Node* high) {
    if (isDirection == graph_.boolean(false)) return isDirection;
    return test(ir::Op::And,
                {isDirection, test(ir::Op::Not, {test(ir::Op::LessOrEqual, {low, high})})});
  };
  return test(ir::Op::And,
              {test(ir::Op::Not, {failsGoing(countsUp, counter, limit)}),
               test(ir::Op::Not, {failsGoing(test(ir::Op::Not, {countsUp}), limit, counter)})});
}

void Builder::visitPrepare(Instruction& prepare) {
  if (prepare.tookSlowPath) return leave(Reason::Stop);
  Instruction& backEdge = prepare.jump[-1];
  backEdge.kindsOfA |= prepare.kindsOfA;
  backEdge.kindsOfB |= prepare.kindsOfB;
  Node* bounds[kCountedLoopSize] = {graph_.number(0), nullptr, graph_.number(1)};
  if (prepare.op == Op::RepeatPrepare) {
    Node* passes = pure(ir::Op::Ceil, Rep::Double, ir::kNumber, {number(read(prepare.b))});
    bounds[kLimit] = arithmetic(ir::Op::Subtract, {passes, graph_.number(1)}, false);
  } else {
    for (Register index = 0; index < kCountedLoopSize; ++index)
      bounds[index] = read(prepare.a + index);
  }
  for (Register index = 0; index < kCountedLoopSize; ++index) {
    write(prepare.a + index, bounds[index] = counterValue(bounds[index], backEdge));
  }
  branchByProfile(
      isInRange(bounds[kCounter], bounds[kLimit], bounds[kStep]),
      [&] {
        write(prepare.c, bounds[kCounter]);
        goOn();
      },
      [&] { goTo(*frame_, prepare.jump); });
}

void Builder::visitForLoop(Instruction& backEdge) {
  Node* const before = read(backEdge.a + kCounter);
  Node* counter = counterValue(before, backEdge);
  Node* limit = counterValue(read(backEdge.a + kLimit), backEdge);
  Node* step = counterValue(read(backEdge.a + kStep), backEdge);
  const bool isIntegral = counter->rep == Rep::Integer;
  // Within 55 bits the sum is exact, and it is used only if it is within the limit.
  Node* next = pure(ir::Op::Add, Rep::Double, ir::kNumber, {counter, step},
                    isIntegral ? ir::kIntegral | ir::kNeverOverflows : 0);
  blame(next, Reason::Integer);
  branch(
      isInRange(next, limit, step),
      [&] {
        Node* first = before->op == ir::Op::Phi ? before->inputs[0] : nullptr;
        if (isIntegral && first != nullptr && first->type == ir::kNumber) {
          next = add(ir::Op::Within, Rep::Double, ir::kNumber, {next, first, limit});
          next->flags = ir::kIntegral;
          blame(next, Reason::Integer);
        }
        write(backEdge.a + kCounter, next);
        write(backEdge.c, next);
        closeLoop(backEdge);
      },
      [&] { goOn(); });
}

void Builder::visitNextItem(Instruction& header) {
  Node* items = read(header.a + kItems);
  const auto known = types_.find(items);
  const Type& type = known != types_.end()               ? *known->second
                     : header.kindsOfA == kOfSequence    ? Sequence::type
                     : header.kindsOfA == kOfProgression ? Progression::type
                                                         : List::type;
  const bool isSequence = &type == &Sequence::type;
  if (known == types_.end() ? header.kindsOfA == 0 : isSequence && header.kindsOfB == 0)
    return leave(Reason::Unreached);
  const auto itemType = static_cast<ItemType>(header.kindsOfB - 1);
  const bool isGeneric = header.learnt(Instruction::kNoInlining | Instruction::kFailedOnce) ||
                         (isSequence && (header.kindsOfB == kSeveralItemTypes ||
                                         simd::bitsOf(itemType) == ItemType::UInt64));
  Node* position = integer(read(header.a + kPosition), kLargeInteger);
  const auto take = [&](Node* item) {
    Node* next = pure(ir::Op::Add, Rep::Double, ir::kNumber, {position, graph_.number(1)},
                      ir::kIntegral | ir::kNeverOverflows);
    blame(next, Reason::Integer);
    write(header.a + kPosition, next);
    write(header.b, position);
    write(header.c, item);
    goOn();
  };
  const auto finish = [&] { goTo(*frame_, header.jump); };
  if (isGeneric) {
    Node* item = invoke(ir::Op::Query, function(itemOrUnset), {items, position});
    item->type = ir::kAnything;
    return branch(same(item, unset()), finish, [&] { take(item); });
  }
  Node* anchor = requireType(items, type);
  if (&type == &Progression::type) {
    const auto part = [&](ir::Field field, uint8_t kinds) {
      return integer(load(items, field, anchor), kinds);
    };
    Node* first = part(IO_FIELD(ir::kImmutable, Progression, first), kSmallInteger);
    Node* step = part(IO_FIELD(ir::kImmutable, Progression, step), kSmallInteger);
    const auto exactly = [&](ir::Op op, Node* left, Node* right) {
      Node* node =
          pure(op, Rep::Double, ir::kNumber, {left, right}, ir::kIntegral | ir::kNeverOverflows);
      blame(node, Reason::Integer);
      return node;
    };
    return branch(
        test(ir::Op::Less,
             {position, part(IO_FIELD(ir::kImmutable, Progression, count), kLargeInteger)}),
        [&] { take(exactly(ir::Op::Add, first, exactly(ir::Op::Multiply, position, step))); },
        finish);
  }
  branch(
      test(ir::Op::Below, {position, sizeOf(items, type, anchor)}),
      [&] {
        take(isSequence ? sequenceItem(items, itemType, position, anchor)
                        : listItem(items, position, anchor));
      },
      finish);
}

void Builder::visitCollect(Instruction& collect) {
  Node* list = read(collect.a);
  Node* start = read(collect.b);
  Chunk* collector = collect.collector;
  if (collector == nullptr && !collect.tookSlowPath) return leave(Reason::Unreached);
  if (!mayInline(collector)) {
    return answer(invoke(ir::Op::Call, function(runCollect),
                         {stateNode(), address(&collect), list, start, contextIf(true)}));
  }
  Activation scratch;
  scratch.chunk = collector;
  scratch.block = unset();
  scratch.origin = address(gcNew<CallOrigin>(collect.message, Value(), Value()));
  scratch.message = collect.message;
  scratch.target = frame_->context;
  Nodes registers(collector->registerCount);
  registers[Layout::kSelf] = frame_->context;
  registers[collectionBase(*collector) + kItems] = list;
  registers[collectionBase(*collector) + kCollected] = start;
  inlineFrame(scratch, registers);
}

void Builder::visitStartCollecting(Instruction& start) {
  const Chunk& chunk = *frame_->chunk;
  Node* items = read(start.a + kItems);
  types_[items] = &List::type;
  if (chunk.collection != Intrinsic::Reduce || skipsFirstItem(chunk)) {
    const bool makesList =
        chunk.collection == Intrinsic::Map || chunk.collection == Intrinsic::Select;
    // Finding the new list's shape may change that of the old one.
    Node* collected = invoke(ir::Op::Helper, function(startCollecting),
                             {stateNode(), address(&chunk), items, unset()});
    if (makesList) {
      collected->field = kShapeField;
      collected->type = ir::kPlainObject | ir::kSpecial;
      types_[collected] = &List::type;
      forgetShapes();
    }
    write(start.a + kCollected, collected);
  }
  write(start.a + kPosition, graph_.number(skipsFirstItem(chunk) ? 1 : 0));
  goOn();
}

}  // namespace io
