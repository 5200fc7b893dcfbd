#include "jit/builder/builder.h"

#include <algorithm>

#include "interp/slow_paths.h"
#include "jit/builder/helpers.h"
#include "jit/builder/liveness.h"
#include "jit/deoptimization.h"
#include "jit/observer.h"
#include "jit/passes/passes.h"

namespace io {
namespace {

constexpr int kMostAttempts = 12;
constexpr size_t kMostNodes = 30'000;
constexpr size_t kMostInstructions = 4000;
constexpr size_t kMostFacts = 96;

template <class Activation>  // private to Builder
uint32_t positionOf(CompiledCode& code, const Activation* frame) {
  if (frame == nullptr) return 0;
  Positions& positions = *code.compilation->positions;
  const bool isInside = frame->at != nullptr && frame->at <= &frame->chunk->instructions.back();
  const auto [entry, isNew] = positions.numbers.try_emplace(
      {frame->chunk, isInside ? frame->at : nullptr, positionOf(code, frame->parent)},
      positions.byNumber.size());
  if (isNew) {
    positions.byNumber.push_back(entry->first);
    code.keep(frame->chunk);
  }
  return entry->second;
}

}  // namespace

using ir::Node;
using ir::Rep;

CompiledCode* buildCode(State& state, Unit& unit, const BuildOptions& options) {
  if (unit.chunk->instructions.size() > kMostInstructions) return nullptr;
  Decisions decisions;
  if (unit.wantsLocals || unit.message != nullptr) decisions.needLocals.emplace();
  for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
    auto compilation = std::make_unique<Compilation>();
    if (state.extension<JitObserver>().onCompiled != nullptr)
      compilation->positions = std::make_unique<Positions>();
    auto* code = new (allocateScanned(sizeof(CompiledCode))) CompiledCode();
    code->state = &state;
    code->unit = &unit;
    code->compilation = compilation.get();
    decisions.areComplete = true;
    Builder(state, *code, decisions, options).build();
    if (!decisions.areComplete || compilation->graph->nodeCount() > kMostNodes) {
      code->invalidate();
      if (decisions.areComplete) break;
      continue;
    }
    const size_t count = compilation->states.states.size();
    code->descriptors = {gcArray<RecordDescriptor>(count), count};
    std::fill_n(code->descriptors.data(), count, describeRecord(*code));
    code->compilation = compilation.release();
    return code;
  }
  return nullptr;
}

Builder::Builder(State& state, CompiledCode& code, Decisions& decisions,
                 const BuildOptions& options)
    : state_(state),
      code_(code),
      decisions_(decisions),
      options_(options),
      graph_(*code.compilation->graph) {
  graph_.environment = helpers::environmentFor(state, code);
  graph_.name = nameOf(*code.unit);
  state.everything.add(code);
  if (options.assumesNothingTurnsActivatable) state.activation.add(code);
}

void Builder::build() {
  path_.block = graph_.addBlock();
  Activation root;
  root.chunk = code_.unit->chunk;
  const std::span<Instruction> instructions = root.chunk->instructions;
  Instruction* const backEdge = code_.unit->backEdge;
  if (backEdge == nullptr) {
    enterRoot(root);
    return runInstructions(instructions.data(), &instructions.back());
  }
  enterLoop(root);
  runInstructions(backEdge->jump, backEdge);
  for (root.at = backEdge + 1; !root.arriving.empty(); ++root.at) {
    arrive();
    if (!isReached()) continue;
    path_.needsCheckpoint = true;
    refreshCheckpoint();
    leave(Reason::Finished);
  }
}

// Nodes

// Where control does not reach, nodes are made but put nowhere.
Node* Builder::add(ir::Op op, Rep rep, uint8_t type, Nodes inputs) {
  if (op != ir::Op::Checkpoint) {
    for (Node*& input : inputs) {
      input = real(input);
      vectorResults_.erase(input);  // something else has it now
    }
  }
  Node* node = graph_.make(op, rep, type, std::move(inputs));
  node->block = path_.block;
  if (isReached()) path_.block->nodes.push_back(node);
  if (const auto& positions = code_.compilation->positions) {
    positions->byNode.resize(node->id);
    positions->byNode.push_back(positionOf(code_, frame_));
  }
  return node;
}

Node* Builder::pure(ir::Op op, Rep rep, uint8_t type, Nodes inputs, uint8_t flags) {
  Node trial;
  trial.op = op;
  trial.rep = rep;
  trial.flags = flags;
  trial.inputs = std::move(inputs);
  if (Node* folded = ir::fold(graph_, &trial); folded != &trial) return folded;
  Node* node = add(trial.op, rep, type, std::move(trial.inputs));
  node->flags = flags;
  return node;
}

Node* Builder::same(Node* left, Node* right) {
  const auto isNew = [](const Node* node) {
    return node->op == ir::Op::Marker || node->isConstant();
  };
  if (isNew(left) && isNew(right)) return graph_.boolean(left == right);
  return left->isConstant() ? test(ir::Op::Same, {right, left}) : test(ir::Op::Same, {left, right});
}

Node* Builder::constant(Value value) {
  if (!value.isSet()) return unset();
  if (value.isNumber()) return graph_.number(value.number());
  if (value == state_.trueValue || value == state_.falseValue)
    return graph_.boolean(value == state_.trueValue);
  const bool isPlain =
      !code_.keep(value.object())->shape->has(Shape::kActivatable | Shape::kForwarder);
  const uint8_t type = value == state_.nil ? ir::kNil
                       : isPlain           ? ir::kPlainObject
                                           : ir::kPlainObject | ir::kSpecial;
  Node* node = graph_.constant(value.bits(), Rep::Word, type);
  if (value.object()->shape->type != &Object::type) types_[node] = value.object()->shape->type;
  return node;
}

Node* Builder::address(const void* pointer) {
  return graph_.word(reinterpret_cast<uintptr_t>(code_.keep(pointer)));
}

Node* Builder::load(Node* base, ir::Field field, Node* anchor, uint8_t type) {
  Node* node = add(ir::Op::Load, Rep::Word, type, {base});
  node->field = field;
  node->anchor =
      base->isConstant() && anchor != nullptr && anchor->op == ir::Op::Anchor && field.via == 0
          ? nullptr
          : anchor;
  if (node->anchor != nullptr && node->anchor->is(ir::kFloating)) node->anchor = nullptr;
  return node;
}

void Builder::store(Node* base, ir::Field field, Node* value) {
  // Nobody will see an object that the interpreter makes again.
  const bool isUnseen = base->op == ir::Op::Allocate &&
                        (path_.checkpoint == nullptr || base->id > path_.checkpoint->id);
  if (!isUnseen) beforeEffect();
  add(ir::Op::Store, Rep::None, 0, {base, value})->field = field;
}

Node* Builder::allocate(size_t bytes, Shape* shape, ir::Field selfPointer) {
  const uint8_t type = shape->has(Shape::kActivatable) ? ir::kSpecial : ir::kPlainObject;
  Node* object = add(ir::Op::Allocate, Rep::Word, type);
  object->imm = static_cast<int64_t>(bytes);
  object->field = selfPointer;
  store(object, kShapeField, address(shape));
  noteShape(object, shape, add(ir::Op::Anchor, Rep::None, 0));
  return object;
}

// op is Call, Helper or Query. The address of array, if any, is the argument at arrayIndex.
Node* Builder::invoke(ir::Op op, Node* function, Nodes arguments, const Nodes* array,
                      size_t arrayIndex) {
  arguments.insert(arguments.begin(), function);
  const size_t firstInArray = array != nullptr ? arguments.size() : UINT8_MAX;
  if (array != nullptr) arguments.insert(arguments.end(), array->begin(), array->end());
  for (Node*& argument : arguments) argument = real(argument);
  Node* during = nullptr;
  if (op == ir::Op::Call) {
    beforeEffect();
    during = makeCheckpoint(true);
    forgetShapes();
  }
  Node* node = add(op, Rep::Word, ir::kAnyValue, std::move(arguments));
  node->firstInArray = firstInArray;
  node->imm = static_cast<int64_t>(arrayIndex);
  node->state = during;
  return node;
}

ir::Field Builder::slotField(const Symbol* name, uint32_t index) {
  const uint32_t aliasClass =
      nameClasses_.emplace(name, ir::kFirstNameClass + nameClasses_.size()).first->second;
  return {aliasClass, static_cast<uint32_t>(index * sizeof(Value)), offsetof(Object, slots)};
}

ir::Field Builder::variableField(const Layout& layout, uint32_t index) {
  ir::Field field = slotField(layout.names[index], index);
  field.via = offsetof(Locals, variables);
  return field;
}

// Checkpoints and guards

Node* Builder::makeCheckpoint(bool isDuringSend) {
  std::vector<Activation*> frames;
  for (Activation* frame = frame_; frame != nullptr; frame = frame->parent)
    frames.insert(frames.begin(), frame);
  auto& states = code_.compilation->states.states;
  FrameState& state = states.emplace_back();
  Nodes values;
  for (Activation* frame : frames) {
    Chunk& chunk = *frame->chunk;
    state.frames.push_back(
        {&chunk, frame->at, chunk.registerCount, frame->id, frame->continuation});
    const bool contextExists = frame->hasLocals || chunk.layout == nullptr;
    values.insert(values.end(), {frame->block, frame->origin, frame->target,
                                 frame->sender != nullptr ? frame->sender : unset(),
                                 contextExists ? frame->context : unset()});
    for (uint32_t place = 0; place < chunk.registerCount; ++place) {
      Node* value = path_.registers[frame->base + place];
      const bool isLive =
          value != nullptr && !(frame->hasLocals && place < chunk.variables) &&
          (isDuringSend || frame != frame_ ? isLiveDuring(chunk, *frame->at, place)
                                           : isLiveBefore(chunk, *frame->at, place));
      values.push_back(isLive ? value : unset());
    }
  }
  Node* checkpoint = add(ir::Op::Checkpoint, Rep::None, 0, std::move(values));
  checkpoint->imm = std::ssize(states) - 1;
  return checkpoint;
}

// At the start of an instruction.
void Builder::refreshCheckpoint() {
  if (!path_.needsCheckpoint) return;
  path_.needsCheckpoint = false;
  checkExpectations();
  path_.checkpoint = makeCheckpoint(false);
}

void Builder::blame(Node* node, Reason reason, Instruction* site) {
  // Folding may have answered a node from before the checkpoint.
  if (!isReached() || node->isConstant() || node->state != nullptr ||
      node->id < path_.checkpoint->id)
    return;
  node->state = path_.checkpoint;
  node->reason = reason;
  node->site = site != nullptr ? site : frame_->at;
}

// Answers what to anchor loads to.
Node* Builder::guard(Node* condition, Reason reason, Instruction* site) {
  if (condition == graph_.boolean(true)) return add(ir::Op::Anchor, Rep::None, 0);
  if (options_.stress != nullptr && nextRandom(*options_.stress) % 12 == 0) {
    Node* passes = invoke(ir::Op::Query, function(helpers::passesStress),
                          {stateNode(), address(options_.stress)});
    passes->flags = ir::kBorrows;
    blame(add(ir::Op::Guard, Rep::None, 0, {same(passes, graph_.boolean(true))}), Reason::Stress);
  }
  Node* node = add(ir::Op::Guard, Rep::None, 0, {condition});
  blame(node, reason, site);
  return node;
}

void Builder::leave(Reason reason) {
  if (!isReached()) return;
  blame(add(ir::Op::Exit, Rep::None, 0), reason);
  path_ = {};
}

void Builder::beforeEffect() {
  checkExpectations();
  path_.needsCheckpoint = true;
}

void Builder::forgetShapes() {
  firstWithInlineSlots_ = graph_.nodeCount();
  for (Fact& fact : path_.facts) fact.anchor = nullptr;
  path_.epoch = ++epochCount_;
}

void Builder::expectPlain(Node* value) {
  if (value->op == ir::Op::Marker || provenShape(value) != nullptr) {
    const Fact* fact = provenShape(value);
    if (fact == nullptr || !fact->shape->has(Shape::kActivatable)) return;
  }
  path_.unchecked.emplace_back(value, frame_->at);
}

void Builder::dropExpectation(const Node* value) {
  std::erase_if(path_.unchecked, [&](const auto& each) { return each.first == value; });
}

void Builder::checkExpectations() {
  for (const auto& [value, site] : std::exchange(path_.unchecked, {})) {
    const uint8_t flags = options_.assumesNothingTurnsActivatable ? 0 : ir::kVolatile;
    Node* isPlain = pure(ir::Op::IsPlain, Rep::Boolean, ir::kBoolean, {value}, flags);
    if (isPlain != graph_.boolean(true)) guard(isPlain, Reason::Type, site);
  }
}

Builder::Fact* Builder::factOf(const Node* value) {
  const auto found = std::find_if(path_.facts.rbegin(), path_.facts.rend(),
                                  [&](const Fact& fact) { return fact.value == value; });
  return found != path_.facts.rend() ? &*found : nullptr;
}

// The reference is stale after the next call.
Builder::Fact& Builder::learn(Node* value) {
  if (Fact* fact = factOf(value)) return *fact;
  if (path_.facts.size() == kMostFacts) path_.facts.erase(path_.facts.begin());
  return path_.facts.emplace_back(Fact{value});
}

Node* Builder::refined(Node* value) {
  const Fact* fact = factOf(value);
  return fact != nullptr && fact->same != nullptr ? fact->same : value;
}

// Control

void Builder::end(ir::Op op, Nodes inputs) { add(op, Rep::None, 0, std::move(inputs)); }

ir::Block* Builder::newSuccessor(ir::Block* from) {
  ir::Block* block = graph_.addBlock();
  block->predecessors.push_back(from);
  from->successors.push_back(block);
  return block;
}

// Each side must end its path, with goTo() or leave().
void Builder::branch(Node* condition, const std::function<void()>& ifTrue,
                     const std::function<void()>& ifFalse) {
  if (!isReached()) return;
  if (condition->isConstant()) return condition == graph_.boolean(true) ? ifTrue() : ifFalse();
  end(ir::Op::Branch, {condition});
  ir::Block* const from = path_.block;
  path_.block = newSuccessor(from);
  Path otherwise = path_;
  otherwise.block = newSuccessor(from);
  ifTrue();
  path_ = std::move(otherwise);
  ifFalse();
}

void Builder::goTo(Activation& frame, Instruction* destination) {
  if (isReached()) frame.arriving[destination].push_back(std::move(path_));
  path_ = {};
}

// Picks up the paths that lead to the current instruction.
void Builder::arrive() {
  auto paths = frame_->arriving.extract(frame_->at);
  if (paths.empty()) return;
  for (Path& path : paths.mapped()) {
    for (uint32_t place = frame_->chunk->variables; place < frame_->chunk->registerCount; ++place) {
      if (!isLiveBefore(*frame_->chunk, *frame_->at, place))
        path.registers[frame_->base + place] = nullptr;
    }
  }
  if (paths.mapped().size() == 1) {
    path_ = std::move(paths.mapped()[0]);
  } else {
    merge(paths.mapped());
  }
}

void Builder::merge(std::vector<Path>& paths) {
  const auto all = [&](auto holds) { return std::all_of(paths.begin(), paths.end(), holds); };
  Path merged = paths[0];
  std::vector<size_t> differing;
  for (size_t place = 0; place < merged.registers.size(); ++place) {
    if (!all([&](const Path& path) { return path.registers[place] == merged.registers[place]; })) {
      differing.push_back(place);
    }
  }
  // Paths without effects can still fall back to the checkpoint from before they parted.
  merged.needsCheckpoint = !all([&](const Path& path) {
    return path.checkpoint == merged.checkpoint && !path.needsCheckpoint;
  });
  std::erase_if(merged.unchecked, [&](const auto& each) {
    return merged.needsCheckpoint || !all([&](const Path& path) {
             return std::find(path.unchecked.begin(), path.unchecked.end(), each) !=
                    path.unchecked.end();
           });
  });
  if (merged.needsCheckpoint) merged.checkpoint = nullptr;
  if (!all([&](const Path& path) { return path.epoch == merged.epoch; }))
    merged.epoch = ++epochCount_;

  for (Path& path : paths) {
    path_ = std::move(path);
    for (const auto& kept : merged.unchecked) dropExpectation(kept.first);
    checkExpectations();
    for (const size_t place : differing) {
      Node*& value = path_.registers[place];
      value = value != nullptr ? real(value) : unset();
    }
    for (Fact& fact : merged.facts) {
      const Fact* other = factOf(fact.value);
      if (other == nullptr || other->same != fact.same) fact.same = nullptr;
      if (other == nullptr || other->shape != fact.shape) fact.shape = nullptr;
      if (fact.shape == nullptr || other->anchor != fact.anchor) fact.anchor = nullptr;
    }
    end(ir::Op::Jump);
    path = std::move(path_);
  }
  std::erase_if(merged.facts,
                [](const Fact& fact) { return fact.same == nullptr && fact.shape == nullptr; });

  merged.block = graph_.addBlock();
  for (Path& path : paths) {
    path.block->successors.push_back(merged.block);
    merged.block->predecessors.push_back(path.block);
  }
  for (const size_t place : differing) {
    Node* phi = merged.registers[place] = graph_.make(ir::Op::Phi, Rep::Word, 0);
    for (const Path& path : paths)
      phi->type |= phi->inputs.emplace_back(path.registers[place])->type;
    phi->block = merged.block;
    merged.block->phis.push_back(phi);
  }
  path_ = std::move(merged);
}

void Builder::runInstructions(Instruction* first, const Instruction* last) {
  Activation& frame = *frame_;
  std::multimap<const Instruction*, Instruction*> backEdges;  // by header, outermost first
  for (Instruction* each = first + (last - first); each >= first; --each) {
    if (each->op == Op::Loop || each->op == Op::ForLoop) backEdges.emplace(each->jump, each);
  }
  goTo(frame, first);
  for (frame.at = first; frame.at <= last && graph_.nodeCount() <= kMostNodes; ++frame.at) {
    arrive();
    if (!isReached()) continue;
    const auto [from, to] = backEdges.equal_range(frame.at);
    for (auto loop = from; loop != to; ++loop) beginLoop(*loop->second);
    refreshCheckpoint();
    visit(*frame.at);
  }
  if (graph_.nodeCount() > kMostNodes) frame.arriving.clear();
}

void Builder::visit(Instruction& instruction) {
  if (isOperator(instruction.op)) return visitOperator(instruction);
  switch (instruction.op) {
    case Op::Move: return answer(read(instruction.a));
    case Op::LoadConstant: return answer(constant(instruction.constant));
    case Op::LoadVariable: return visitLoadVariable(instruction);
    case Op::LoadContext: return answer(frame_->context);
    case Op::LoadCall: return answer(frame_->call);
    case Op::Call: return visitCall(instruction, instruction.b);
    case Op::Perform: return performGenerically();
    case Op::Walk: {
      const auto optional = [&](Register place) {
        return place != kNoRegister ? read(place) : unset();
      };
      return answer(
          invoke(ir::Op::Call, function(walkInstruction),
                 {stateNode(), address(&instruction), read(instruction.a),
                  optional(instruction.nest->target), optional(instruction.b), contextIf(true)}));
    }
    case Op::Negate:
      if (!instruction.tookSlowPath)
        return answer(arithmetic(ir::Op::Negate, {number(read(instruction.a))}, false));
      return answer(
          invoke(ir::Op::Call, function(helpers::applyBuiltin),
                 {stateNode(), address(&instruction), constant(state_.nil), read(instruction.a)}));
    case Op::IsTrue: return visitIsTrue(instruction);
    case Op::FindOwner: return visitFindOwner(instruction);
    case Op::Store: return visitStore(instruction);
    case Op::Jump: return goTo(*frame_, instruction.jump);
    case Op::JumpIfFalse:
    case Op::JumpIfNo: return visitConditionalJump(instruction);
    case Op::Loop: return closeLoop(instruction);
    case Op::ForPrepare:
    case Op::RepeatPrepare: return visitPrepare(instruction);
    case Op::ForLoop: return visitForLoop(instruction);
    case Op::NextItem: return visitNextItem(instruction);
    case Op::Collect: return visitCollect(instruction);
    case Op::StartCollecting: return visitStartCollecting(instruction);
    case Op::Append: append(read(instruction.a + kCollected), read(instruction.b)); return goOn();
    case Op::Stop: return stop(static_cast<Stop>(instruction.b), read(instruction.a));
    case Op::Return: return returnFrom(*frame_, read(instruction.a));
    default: return visitSend(instruction);
  }
}

}  // namespace io
