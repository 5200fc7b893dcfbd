#include "jit/builder/loops.h"

#include <bit>

#include "interp/interpreter.h"
#include "interp/slow_paths.h"
#include "interp/tier.h"
#include "jit/builder/branches.h"
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/guards.h"
#include "jit/builder/inlining.h"
#include "jit/builder/items.h"
#include "jit/builder/liveness.h"
#include "jit/builder/memory.h"
#include "jit/builder/stops.h"
#include "jit/builder/walk.h"
#include "runtime/eval/item_sources.h"

namespace io::builder {
namespace {

// Counters are integers if they always have been.
Node* counterValue(Assembler& a, Node* value, Site& backEdge) {
  const uint8_t kinds = backEdge.profile.kinds();
  if ((kinds & kFraction) != 0 || hasFailed(backEdge, kIntegersFailed)) return number(a, value);
  return integer(a, value, kinds, &backEdge);
}

Node* isInRange(Assembler& a, Node* counter, Node* limit, Node* step) {
  Node* countsUp = a.test(ir::Op::Less, {a.graph.number(0), step});
  const auto failsGoing = [&](Node* isDirection, Node* low, Node* high) {
    if (isDirection == a.graph.boolean(false)) return isDirection;
    return a.test(ir::Op::And,
                  {isDirection, a.test(ir::Op::Not, {a.test(ir::Op::LessOrEqual, {low, high})})});
  };
  return a.test(
      ir::Op::And,
      {a.test(ir::Op::Not, {failsGoing(countsUp, counter, limit)}),
       a.test(ir::Op::Not, {failsGoing(a.test(ir::Op::Not, {countsUp}), limit, counter)})});
}

}  // namespace

void beginLoop(Assembler& a, Site& backEdge) {
  Activation& frame = *a.frame;
  Decisions::Place name = frame.place;
  name.push_back(&backEdge);
  std::vector<size_t> changing;
  for (size_t index = 0; index < a.path.registers.size(); ++index) {
    bool changes = a.decisions.changeInLoop.contains({name, index});
    if (index >= frame.base) {
      const Register place = index - frame.base;
      if (!isLiveBefore(*frame.chunk, *frame.at, place) ||
          (frame.hasLocals && place < frame.chunk->variables))
        continue;
      for (const Site* each = frame.at; each <= &backEdge; ++each)
        changes = changes || writes(*each, place);
    }
    if (!changes) continue;
    changing.push_back(index);
    Node*& value = a.path.registers[index];
    value = value != nullptr ? a.real(a.path.facts.refined(value)) : a.unset();
  }
  a.path.needsCheckpoint = true;
  refreshCheckpoint(a);
  a.end(ir::Op::Jump);

  ir::Block* header = a.path.block = newSuccessor(a, a.path.block);
  header->entryState = a.path.checkpoint;
  header->loopSite = &backEdge;
  header->maySpeculate = !hasFailed(backEdge, kHoistingFailed);
  for (const size_t index : changing) {
    Node* phi = a.graph.make(ir::Op::Phi, Rep::Word, ir::kAnyValue | a.path.registers[index]->type,
                             {a.path.registers[index]});
    phi->block = header;
    header->phis.push_back(phi);
    a.path.registers[index] = phi;
  }
  a.forgetShapes();
  frame.loops.push_back({&backEdge, header, a.path.registers});
  a.path.needsCheckpoint = true;
  refreshCheckpoint(a);
  guard(a, a.test(ir::Op::Not, {a.add(ir::Op::Interrupted, Rep::Boolean, ir::kBoolean)}),
        Reason::Interrupt);
}

void closeLoop(Assembler& a, Site& backEdge) {
  if (!a.isReached()) return;
  Activation& frame = *a.frame;
  const Loop& loop = *std::find_if(frame.loops.begin(), frame.loops.end(),
                                   [&](const Loop& each) { return each.backEdge == &backEdge; });
  checkExpectations(a);
  for (size_t index = 0; index < loop.atHeader.size(); ++index) {
    Node* before = loop.atHeader[index];
    Node* after = a.path.registers[index];
    if (before != nullptr && before->op == ir::Op::Phi && before->block == loop.header) {
      before->inputs.push_back(after != nullptr ? a.real(after) : a.unset());
    } else if (before != nullptr && after != nullptr && before != after) {
      Decisions::Place name = frame.place;
      name.push_back(&backEdge);
      a.decisions.changeInLoop.emplace(std::move(name), index);
      a.decisions.areComplete = false;
    }
  }
  a.end(ir::Op::Jump);
  a.path.block->successors.push_back(loop.header);
  loop.header->predecessors.push_back(a.path.block);
  a.path = {};
}

void visitPrepare(Assembler& a, Site& prepare) {
  if (prepare.profile.tookSlowPath) return leave(a, Reason::Stop);
  Site& backEdge = prepare.jump[-1];
  backEdge.profile.kindsOfA |= prepare.profile.kindsOfA;
  backEdge.profile.kindsOfB |= prepare.profile.kindsOfB;
  Node* bounds[kCountedLoopSize] = {a.graph.number(0), nullptr, a.graph.number(1)};
  if (prepare.op == Op::RepeatPrepare) {
    Node* passes = a.pure(ir::Op::Ceil, Rep::Double, ir::kNumber, {number(a, read(a, prepare.b))});
    bounds[kLimit] = arithmetic(a, ir::Op::Subtract, {passes, a.graph.number(1)}, false);
  } else {
    for (Register index = 0; index < kCountedLoopSize; ++index)
      bounds[index] = read(a, prepare.a + index);
  }
  for (Register index = 0; index < kCountedLoopSize; ++index) {
    write(a, prepare.a + index, bounds[index] = counterValue(a, bounds[index], backEdge));
  }
  branchByProfile(
      a, isInRange(a, bounds[kCounter], bounds[kLimit], bounds[kStep]),
      [&] {
        write(a, prepare.c, bounds[kCounter]);
        goOn(a);
      },
      [&] { goTo(a, *a.frame, prepare.jump); });
}

void visitForLoop(Assembler& a, Site& backEdge) {
  Node* const before = read(a, backEdge.a + kCounter);
  Node* counter = counterValue(a, before, backEdge);
  Node* limit = counterValue(a, read(a, backEdge.a + kLimit), backEdge);
  Node* step = counterValue(a, read(a, backEdge.a + kStep), backEdge);
  const bool isIntegral = counter->rep == Rep::Integer;
  // Within 55 bits the sum is exact, and it is used only if it is within the limit.
  Node* next = a.pure(ir::Op::Add, Rep::Double, ir::kNumber, {counter, step},
                      isIntegral ? ir::kIntegral | ir::kNeverOverflows : 0);
  blame(a, next, Reason::Integer);
  branch(
      a, isInRange(a, next, limit, step),
      [&] {
        Node* first = before->op == ir::Op::Phi ? before->inputs[0] : nullptr;
        if (isIntegral && first != nullptr && first->type == ir::kNumber) {
          next = a.add(ir::Op::Within, Rep::Double, ir::kNumber, {next, first, limit});
          next->flags = ir::kIntegral;
          blame(a, next, Reason::Integer);
        }
        write(a, backEdge.a + kCounter, next);
        write(a, backEdge.c, next);
        closeLoop(a, backEdge);
      },
      [&] { goOn(a); });
}

void visitNextItem(Assembler& a, Site& header) {
  Node* items = read(a, header.a + kItems);
  const auto known = a.known.types.find(items);
  const Type& type = known != a.known.types.end()                ? *known->second
                     : header.profile.kindsOfA == kOfSequence    ? Sequence::type
                     : header.profile.kindsOfA == kOfMap         ? MapEntries::type
                     : header.profile.kindsOfA == kOfProgression ? Progression::type
                                                                 : List::type;
  const bool isSequence = &type == &Sequence::type;
  if (known == a.known.types.end() ? header.profile.kindsOfA == 0
                                   : isSequence && header.profile.kindsOfB == 0)
    return leave(a, Reason::Unreached);
  const auto itemType = static_cast<ItemType>(header.profile.kindsOfB - 1);
  const bool isGeneric =
      header.profile.missedInlineCase || &type == &MapEntries::type ||
      (known == a.known.types.end() && !std::has_single_bit(header.profile.kindsOfA)) ||
      hasFailed(header, kFailedOnce) ||
      (isSequence && (header.profile.kindsOfB == kSeveralItemTypes ||
                      simd::bitsOf(itemType) == ItemType::UInt64));
  Node* position = integer(a, read(a, header.a + kPosition), kLargeInteger);
  const auto take = [&](Node* item, Node* index = nullptr) {
    Node* next = a.pure(ir::Op::Add, Rep::Double, ir::kNumber, {position, a.graph.number(1)},
                        ir::kIntegral | ir::kNeverOverflows);
    blame(a, next, Reason::Integer);
    write(a, header.a + kPosition, next);
    write(a, header.b, index != nullptr ? index : position);
    write(a, header.c, item);
    goOn(a);
  };
  const auto finish = [&] { goTo(a, *a.frame, header.jump); };
  if (isGeneric) {
    position = integer(a, invoke(a, ir::Op::Query, a.function(nextPosition), {items, position}),
                       kLargeInteger);
    Node* item = invoke(a, ir::Op::Query, a.function(itemOrUnset), {items, position});
    item->type = ir::kAnything;
    return branch(a, a.same(item, a.unset()), finish, [&] {
      take(item, invoke(a, ir::Op::Query, a.function(indexAt), {items, position}));
    });
  }
  Node* anchor = requireType(a, items, type);
  if (&type == &Progression::type) {
    const auto part = [&](ir::Field field, uint8_t kinds) {
      return integer(a, a.load(items, field, anchor), kinds);
    };
    Node* first = part(IO_FIELD(ir::kImmutable, Progression, first), kSmallInteger);
    Node* step = part(IO_FIELD(ir::kImmutable, Progression, step), kSmallInteger);
    const auto exactly = [&](ir::Op op, Node* left, Node* right) {
      Node* node =
          a.pure(op, Rep::Double, ir::kNumber, {left, right}, ir::kIntegral | ir::kNeverOverflows);
      blame(a, node, Reason::Integer);
      return node;
    };
    return branch(
        a,
        a.test(ir::Op::Less,
               {position, part(IO_FIELD(ir::kImmutable, Progression, count), kLargeInteger)}),
        [&] { take(exactly(ir::Op::Add, first, exactly(ir::Op::Multiply, position, step))); },
        finish);
  }
  branch(
      a, a.test(ir::Op::Below, {position, sizeOf(a, items, type, anchor)}),
      [&] {
        take(isSequence ? sequenceItem(a, items, itemType, position, anchor)
                        : listItem(a, items, position, anchor));
      },
      finish);
}

void visitCollect(Assembler& a, Site& collect) {
  Node* list = read(a, collect.a);
  Node* start = read(a, collect.b);
  Chunk* collector = collect.collector;
  if (collector == nullptr && !collect.profile.tookSlowPath) return leave(a, Reason::Unreached);
  if (!mayInline(a, collector)) {
    return answer(a,
                  callOut(a, a.function(runCollect),
                          {a.stateNode(), a.address(&collect), list, start, contextIf(a, true)}));
  }
  Activation scratch;
  scratch.chunk = collector;
  scratch.block = a.unset();
  scratch.origin = a.address(gcNew<CallOrigin>(collect.message, Value(), Value()));
  scratch.message = collect.message;
  scratch.target = a.frame->context;
  Nodes registers(collector->registerCount);
  registers[Layout::kSelf] = a.frame->context;
  registers[collectionBase(*collector) + kItems] = list;
  registers[collectionBase(*collector) + kCollected] = start;
  inlineFrame(a, scratch, registers);
}

void visitStartCollecting(Assembler& a, Site& start) {
  const Chunk& chunk = *a.frame->chunk;
  Node* items = read(a, start.a + kItems);
  a.known.types[items] = &List::type;
  if (chunk.collection != Intrinsic::Reduce || skipsFirstItem(chunk)) {
    const bool makesList =
        chunk.collection == Intrinsic::Map || chunk.collection == Intrinsic::Select;
    // Finding the new list's shape may change that of the old one.
    Node* collected = invoke(a, ir::Op::Helper, a.function(startCollecting),
                             {a.stateNode(), a.address(&chunk), items, a.unset()});
    if (makesList) {
      collected->field = kShapeField;
      collected->type = ir::kPlainObject | ir::kSpecial;
      a.known.types[collected] = &List::type;
      a.forgetShapes();
    }
    write(a, start.a + kCollected, collected);
  }
  write(a, start.a + kPosition, a.graph.number(skipsFirstItem(chunk) ? 1 : 0));
  goOn(a);
}

}  // namespace io::builder
