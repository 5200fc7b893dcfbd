#include "jit/builder/frames.h"

#include "jit/builder/branches.h"
#include "jit/builder/guards.h"
#include "jit/builder/inlining.h"
#include "jit/builder/memory.h"
#include "jit/helpers.h"

namespace io::builder {
namespace {

constexpr size_t kLocalsOrigin = offsetof(Locals, origin);

void makeLocals(Assembler& a, Activation& frame, const Nodes& variables) {
  const Layout& layout = *frame.chunk->layout;
  const size_t bytes = sizeof(Locals) + layout.names.size() * sizeof(Value);
  // Unless it must be kept, only a sender that is not the caller's context needs saying.
  Node* sender =
      mustKeepSender(a.state, layout) || frame.sender != nullptr ? a.real(senderOf(a, frame))
      : frame.parent == nullptr ? a.load(frame.origin, wordAt(offsetof(CallOrigin, sender)))
                                : a.unset();
  Node* locals = nullptr;
  if (bytes <= Heap::kLargestSmall) {
    locals = allocate(a, bytes, layout.shape,
                      {ir::kImmutable, sizeof(Locals), offsetof(Locals, variables)});
  } else {
    locals = invoke(a, ir::Op::Query, a.function(helpers::makeLocals),
                    {a.stateNode(), a.address(&layout)});
  }
  // No checkpoint knows of this object, so filling it is no effect.
  const auto fill = [&](ir::Field field, Node* value) {
    if (value != a.unset()) a.add(ir::Op::Store, Rep::None, 0, {locals, value})->field = field;
  };
  const auto ofOrigin = [&](size_t offset, Value known) {
    return frame.origin->isConstant() ? a.constant(known) : a.load(frame.origin, wordAt(offset));
  };
  fill(wordAt(offsetof(Locals, block)), frame.block);
  fill(wordAt(offsetof(Locals, target)), frame.target);
  fill(wordAt(kLocalsOrigin + offsetof(CallOrigin, message)),
       ofOrigin(offsetof(CallOrigin, message), frame.message));
  fill(wordAt(kLocalsOrigin + offsetof(CallOrigin, slotContext)),
       ofOrigin(offsetof(CallOrigin, slotContext), frame.slotContext));
  fill(wordAt(kLocalsOrigin + offsetof(CallOrigin, sender)), sender);
  fill(wordAt(offsetof(Locals, coroutine)),
       a.load(a.stateNode(), IO_FIELD(ir::kImmutable, State, coroutine)));
  for (uint32_t index = 0; index < std::min(layout.names.size(), variables.size()); ++index) {
    if (variables[index] != nullptr) fill(a.variableField(layout, index), variables[index]);
  }
  frame.context = locals;
}

bool belongsTo(const Node* value, const Activation& frame) {
  return value != nullptr && value->op == ir::Op::Marker && value->imm / 2 == frame.id;
}

}  // namespace

Node* senderOf(Assembler& a, Activation& frame) {
  if (frame.sender != nullptr) return frame.sender;
  if (frame.parent != nullptr) return frame.parent->context;
  if (a.rootSender != nullptr) return a.rootSender;
  return a.load(frame.context, wordAt(kLocalsOrigin + offsetof(CallOrigin, sender)), nullptr,
                ir::kAnyValue);
}

Node* read(Assembler& a, Activation& frame, Register place) {
  if (frame.hasLocals && place < frame.chunk->variables && place != Layout::kSelf) {
    const bool isParameter = place < Layout::kFirstParameter + frame.chunk->parameters;
    return a.load(frame.context, a.variableField(*frame.chunk->layout, place), nullptr,
                  isParameter ? ir::kAnyValue : ir::kAnything);
  }
  Node* value = a.isReached() ? a.path.registers[frame.base + place] : nullptr;
  return value != nullptr ? a.path.facts.refined(value) : a.unset();
}

void write(Assembler& a, Activation& frame, Register place, Node* value) {
  if (frame.hasLocals && place < frame.chunk->variables) {
    store(a, frame.context, a.variableField(*frame.chunk->layout, place), value);
  } else if (a.isReached()) {
    a.path.registers[frame.base + place] = value;
  }
}

void answer(Assembler& a, Activation& frame, Node* value) {
  write(a, frame, frame.at->dst, value);
  goTo(a, frame, frame.at->afterSend());
}

Node* contextIf(Assembler& a, bool isNeeded) {
  return isNeeded || a.site().profile.neededSender ? a.real(a.frame->context) : a.unset();
}

void push(Assembler& a, Activation& frame, const Nodes& registers) {
  Chunk& chunk = *frame.chunk;
  a.code.assumeValid(chunk);
  historyOf(chunk).hasBeenBuilt = true;
  frame.parent = a.frame;
  frame.id = a.activationCount++;
  frame.base = a.path.registers.size();
  if (a.frame != nullptr) {
    frame.frequency = frequencyOf(a);
    frame.place = a.frame->place;
    frame.place.insert(frame.place.end(), {a.frame->at, &chunk});
  }
  a.path.registers.insert(a.path.registers.end(), registers.begin(), registers.end());
  a.path.registers.resize(frame.base + chunk.registerCount);
  a.frame = &frame;
  if (chunk.layout == nullptr) return;

  const auto marker = [&](uint32_t kind) {
    Node* node = a.graph.make(ir::Op::Marker, Rep::Word, ir::kPlainObject);
    node->imm = frame.id * 2 + kind;
    return node;
  };
  frame.call = marker(1);
  frame.hasLocals = a.decisions.needLocals.contains(frame.place);
  if (!frame.hasLocals) {
    frame.context = marker(0);
  } else if (frame.context == nullptr) {
    makeLocals(a, frame, registers);
  }
  for (size_t place = Layout::kCall; place < chunk.variables; ++place) {
    Node*& variable = a.path.registers[frame.base + place];
    if (frame.hasLocals || variable == nullptr) variable = a.unset();
  }
}

void dropRegisters(Assembler& a, const Activation& frame) {
  a.path.registers.resize(frame.base);
  for (Node*& each : a.path.registers) {
    if (belongsTo(each, frame)) each = a.real(each);
  }
}

Node* stopStatusIsNormal(Assembler& a, const Activation& frame) {
  return a.same(a.load(frame.context, IO_FIELD(ir::kOtherClass, Locals, stopStatus)), a.unset());
}

Node* pop(Assembler& a, Activation& frame, Node* value) {
  if (!a.path.hasCheckedStopStatus && hasStopStatus(frame))
    guard(a, stopStatusIsNormal(a, frame), Reason::Stop);
  if (!a.isReached()) return value;
  dropRegisters(a, frame);
  return belongsTo(value, frame) ? a.real(value) : value;
}

void returnFrom(Assembler& a, Activation& frame, Node* value) {
  if (frame.parent == nullptr && a.code.unit->isLoop()) return leave(a, Reason::Finished);
  if (frame.parent == nullptr) checkExpectations(a);
  value = pop(a, frame, frame.continuation == Continuation::AnswerTarget ? frame.target : value);
  if (frame.parent != nullptr) return answer(a, *frame.parent, value);
  a.end(ir::Op::Return, {value});
  a.path = {};
}

}  // namespace io::builder
