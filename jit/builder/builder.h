// The IR builder runs bytecode abstractly: a register holds the node that computes its value, and a
// call that is inlined is run likewise, in an Activation of its own.
//
// A guard leaves to the last checkpoint, and the interpreter repeats what followed it. So a new
// checkpoint is needed only after an effect, and no guard may follow an effect in one instruction.
//
// An activation's Locals and Call start as markers, and its variables as registers. If a marker is
// ever needed as a real value, that is noted in the Decisions and building starts again.
//
//   builder.cpp      checkpoints, guards, merges, and the loop over instructions
//   activations.cpp  entering and leaving frames, contexts, stops
//   loops.cpp        branches and loops
//   sends.cpp        from a receiver to what the message finds
//   calls.cpp        calling and inlining that; assignments
//   numbers.cpp, collections.cpp, vectors.cpp, reflection.cpp: the primitives that become inline
//   code
#pragma once

#include <functional>
#include <set>

#include "jit/builder/build.h"

namespace io {

struct VectorPlan;

// What earlier attempts at one unit have found. Activations are named by their path from the root.
struct Decisions {
  using Path = std::vector<const void*>;
  std::set<Path> needLocals;
  std::set<std::pair<Path, size_t>> changeInLoop;  // a loop's path, and a register of any frame
  bool areComplete = true;
};

struct VectorOperation;

// Item-wise operations on vectors of one float type and size, in postfix order.
struct VectorExpression {
  struct Step {
    ir::Node* operand;                 // a vector to push, or the operation's Number, or null
    const VectorOperation* operation;  // null for a push
  };
  std::vector<Step> steps;
  ItemType type{};
  ir::Node* size = nullptr;
  ir::Node* anchor = nullptr;  // of the first vector
  ir::Node* checkpoint = nullptr;
  Shape* cloneShape = nullptr;  // if the result is a clone of the first vector
};

class Builder {
public:
  Builder(State& state, CompiledCode& code, Decisions& decisions, const BuildOptions& options);
  void build();

private:
  using Node = ir::Node;
  using Reason = ir::Reason;
  using Nodes = std::vector<Node*>;
  struct Activation;

  // What is known of a value.
  struct Fact {
    Node* value;
    Node* same = nullptr;    // the constant that it equals, or the number unboxed from it
    Shape* shape = nullptr;  // that it had when last seen
    Node* anchor = nullptr;  // proves that it still has; or null
  };

  // One way that control has come to the point being built.
  struct Path {
    ir::Block* block = nullptr;  // null: there is none
    Nodes registers;             // of all activations; null if dead
    std::vector<Fact> facts;
    // Values that must not be activatable. A later guard often proves that, so the check waits.
    std::vector<std::pair<Node*, Instruction*>> unchecked;
    Node* checkpoint = nullptr;
    bool needsCheckpoint = true;
    uint32_t epoch = 0;  // changes whenever shapes may have
  };

  // A receiver whose shape is proven, and what the message finds on it.
  struct Callee {
    Node* receiver = nullptr;
    Node* anchor = nullptr;
    Target* target = nullptr;  // null for a number's operator, or an assignment to a variable
    const Target* profile = nullptr;
    Node* value = nullptr;  // the block or primitive
    Code* code = nullptr;   // of the block
    uint32_t epoch = 0;
    Node* targetNode = nullptr;    // in a pending call; not constant if the lookup was generic
    bool hasShapeOfTarget = true;  // or one of several that find the same
  };

  struct Loop {
    Instruction* backEdge;
    ir::Block* header;
    Nodes atHeader;
  };

  struct Activation {
    Chunk* chunk = nullptr;
    Activation* parent = nullptr;
    Continuation continuation = Continuation::Answer;
    Node* block = nullptr;
    Node* origin = nullptr;
    Node* target = nullptr;
    Node* sender = nullptr;  // null: the parent's context
    Node* context = nullptr;
    Message* message = nullptr;  // if it is known
    Value slotContext;

    Decisions::Path path;
    uint32_t id = 0;
    size_t base = 0;  // of its registers
    Node* call = nullptr;
    bool hasLocals = false;
    Instruction* at = nullptr;
    std::map<const Instruction*, std::vector<Path>> arriving;
    std::map<Register, std::vector<Callee>> pendingCalls;
    std::map<Register, const Instruction*> pendingLookups;
    std::vector<Loop> loops;
  };

  // builder.cpp
  Node* add(ir::Op op, ir::Rep rep, uint8_t type, Nodes inputs = {});
  Node* pure(ir::Op op, ir::Rep rep, uint8_t type, Nodes inputs, uint8_t flags = 0);
  Node* test(ir::Op op, Nodes inputs) {
    return pure(op, ir::Rep::Boolean, ir::kBoolean, std::move(inputs));
  }
  Node* same(Node* left, Node* right);
  Node* constant(Value value);
  Node* address(const void* pointer);
  Node* unset() { return graph_.word(0); }
  Node* load(Node* base, ir::Field field, Node* anchor = nullptr, uint8_t type = ir::kAnything);
  void store(Node* base, ir::Field field, Node* value);
  Node* allocate(size_t bytes, Shape* shape, ir::Field selfPointer = {});
  Node* invoke(ir::Op op, Node* function, Nodes arguments, const Nodes* array = nullptr,
               size_t arrayIndex = 0);
  template <class Function>
  Node* function(Function* pointer) {
    return graph_.word(reinterpret_cast<uintptr_t>(pointer));
  }
  Node* stateNode() { return graph_.word(reinterpret_cast<uintptr_t>(&state_)); }
  ir::Field slotField(const Symbol* name, uint32_t index);
  ir::Field variableField(const Layout& layout, uint32_t index);

  Node* makeCheckpoint(bool isDuringSend);
  void refreshCheckpoint();
  void blame(Node* node, Reason reason, Instruction* site = nullptr);
  Node* guard(Node* condition, Reason reason, Instruction* site = nullptr);
  void leave(Reason reason);
  void beforeEffect();
  void forgetShapes();
  void expectPlain(Node* value);
  void dropExpectation(const Node* value);
  void checkExpectations();
  Fact* factOf(const Node* value);
  Fact& learn(Node* value);
  Node* refined(Node* value);

  [[nodiscard]] bool isReached() const { return path_.block != nullptr; }
  void end(ir::Op op, Nodes inputs = {});
  ir::Block* newSuccessor(ir::Block* from);
  void branch(Node* condition, const std::function<void()>& ifTrue,
              const std::function<void()>& ifFalse);
  void goTo(Activation& frame, Instruction* destination);
  void goOn() { goTo(*frame_, frame_->at + 1); }
  void arrive();
  void merge(std::vector<Path>& paths);
  void runInstructions(Instruction* first, const Instruction* last);
  void visit(Instruction& instruction);

  // activations.cpp
  Node* parameter(int index);
  void enterRoot(Activation& root);
  void enterLoop(Activation& root);
  Node* rootSelf(Activation& root);
  void push(Activation& frame, const Nodes& variables);
  void makeLocals(Activation& frame, const Nodes& variables);
  void inlineFrame(Activation& frame, const Nodes& registers);
  [[nodiscard]] bool mayInline(const Chunk* chunk) const;
  Activation* frameOf(const Node* contextOrCall);
  Node* real(Node* value);
  Node* senderOf(Activation& frame);
  Node* read(Register place) { return read(*frame_, place); }
  Node* read(Activation& frame, Register place);
  void write(Register place, Node* value) { write(*frame_, place, value); }
  void write(Activation& frame, Register place, Node* value);
  Node* operand(Register place, uint8_t variableFlag);
  void answer(Node* value) { answer(*frame_, value); }
  void answer(Activation& frame, Node* value);
  void returnFrom(Activation& frame, Node* value);
  Node* pop(Activation& frame, Node* value);
  void stop(Stop kind, Node* value);

  // loops.cpp
  void beginLoop(Instruction& backEdge);
  void closeLoop(Instruction& backEdge);
  void branchByProfile(Node* condition, const std::function<void()>& ifTrue,
                       const std::function<void()>& ifFalse);
  Node* isYes(Node* value);
  void visitConditionalJump(Instruction& jump);
  void visitIsTrue(Instruction& instruction);
  Node* counterValue(Node* value, Instruction& backEdge);
  Node* isInRange(Node* counter, Node* limit, Node* step);
  void visitPrepare(Instruction& prepare);
  void visitForLoop(Instruction& backEdge);
  void visitNextItem(Instruction& header);
  void visitCollect(Instruction& collect);
  void visitStartCollecting(Instruction& start);

  // sends.cpp
  void visitLoadVariable(Instruction& load);
  void visitSend(Instruction& instruction);
  void sendTo(Node* receiver, uint32_t hops, const Nodes& arguments);
  void dispatch(Node* receiver, std::span<const Target* const> profiles, uint32_t hops,
                const Nodes& arguments);
  Fact* provenShape(Node* value);
  void guardShape(Node* value, Shape* shape, Object* owner);
  void noteShape(Node* value, Shape* shape, Node* anchor);
  Node* requireType(Node* value, const Type& type, Reason reason = Reason::Type);
  void sendToShape(Node* receiver, uint32_t hops, const Nodes& arguments);
  void expectPlainArguments(const Nodes& arguments);
  void passToSelf(const Callee& callee, uint32_t hops, const Nodes& arguments);
  Node* readVariable(const Callee& callee, uint32_t index);
  void branchOnSet(Node* value, bool wasSet, bool wasUnset, const std::function<void()>& ifSet,
                   const std::function<void()>& ifUnset);
  void useSlotValue(Callee callee, Node* value, const Nodes& arguments);
  void forEachProfiledCode(Callee callee, const std::function<void(const Callee&)>& use);
  void useCallee(const Callee& callee, const Nodes& arguments);
  void startPendingCall(Callee callee);
  void finishPendingCall(Instruction& instruction, const std::function<void(Callee)>& finish);
  void sendGenerically(Node* receiver, uint32_t hops, const Nodes& arguments);
  void performGenerically();

  // calls.cpp
  void visitCall(Instruction& call, size_t count);
  void call(const Callee& callee, const Nodes& arguments);
  bool completeArguments(Nodes& arguments, size_t count, const Message& message, Node* sender);
  void callBlock(const Callee& callee, Nodes arguments);
  void callClone(const Callee& callee);
  void callPrimitive(const Callee& callee, const Nodes& arguments);
  void callPrimitiveOutOfLine(const Callee& callee, const Nodes& arguments);
  void activateGenerically(const Callee& callee, const Nodes& arguments);
  Node* contextIf(bool isNeeded);
  void visitFindOwner(Instruction& find);
  void visitStore(Instruction& instruction);
  void assign(const Callee& callee, Node* value, Node* result);

  // numbers.cpp
  Node* number(Node* value);
  Node* integer(Node* value, uint8_t kinds, Instruction* site = nullptr);
  Node* arithmetic(ir::Op op, Nodes operands, bool isIntegral);
  void visitOperator(Instruction& instruction);
  void operate(Intrinsic intrinsic, Node* left, Node* right);
  bool inlineNumberPrimitive(const Callee& callee, const Nodes& arguments);
  bool inlineEquality(const Callee& callee, Node* other);

  // collections.cpp
  Node* checkedIndex(Node* index, Node* size);
  Node* sizeOf(Node* items, const Type& type, Node* anchor);
  Node* listItem(Node* list, Node* index, Node* anchor);
  Node* requireItemType(Node* sequence, ItemType type, Node* anchor);
  Node* sequenceItem(Node* sequence, ItemType type, Node* index, Node* anchor);
  void append(Node* list, Node* item);
  bool inlineListPrimitive(const Callee& callee, const Nodes& arguments);
  bool inlineSequencePrimitive(const Callee& callee, const Nodes& arguments);

  // vectors.cpp
  VectorExpression vectorOperand(Node* value, ItemType type, bool mayFuse);
  bool runVectorExpression(const VectorExpression& expression, Node* receiver);
  bool inlineVectorPrimitive(const Callee& callee, const Nodes& arguments);
  bool inlineVectorConversion(const Callee& callee, ItemType type, const Nodes& arguments);
  Node* runVectorPlan(ir::Op op, VectorPlan& plan, const Nodes& operands, Node* proto,
                      Node* kernel);
  Node* makeVectorResult(VectorPlan& plan, const Nodes& operands, Shape* cloneShape, Node* kernel);
  bool inlineVectorClone(const Callee& callee, ItemType type);
  bool sendToAnyVector(Node* receiver, std::span<const Target* const> profiles,
                       const Nodes& arguments);

  // reflection.cpp
  bool inlineReflection(const Callee& callee, const Nodes& arguments);
  bool inlineCallPrimitive(const Callee& callee, const Nodes& arguments);
  bool inlineChain(Message* chain, Chunk::Kind kind, Node* target, Node* context,
                   Continuation continuation);
  bool inlineSendToAncestor(Message* message, Node* sender);
  bool inlineSendIfPresent(const Callee& callee);
  bool inlineNamedAccess(const Callee& callee, const Nodes& arguments);
  bool withConstant(Node* value, const Target* profile, const std::function<void(Value)>& use);
  void makeBlock(Node* scope);

  State& state_;
  CompiledCode& code_;
  Decisions& decisions_;
  const BuildOptions& options_;
  ir::Graph& graph_;
  Path path_;
  Activation* frame_ = nullptr;
  Node* rootSender_ = nullptr;
  uint32_t activationCount_ = 0;
  uint32_t epochCount_ = 0;
  uint32_t firstWithInlineSlots_ = 0;  // objects allocated by earlier nodes may have moved theirs
  std::map<const Symbol*, uint32_t> nameClasses_;
  std::map<const Node*, const Type*> types_;                  // a value never changes its type
  std::map<const Node*, std::pair<Code*, Node*>> newBlocks_;  // their code and scope
  std::map<const Node*, VectorExpression> vectorResults_;
};

// Offsets that machine code uses. The types are not standard-layout, but have no virtual bases.
#define IO_FIELD(aliasClass, Class, member) \
  (ir::Field{aliasClass, offsetof(Class, member), 0, sizeof(Class::member)})
inline constexpr ir::Field kShapeField = IO_FIELD(ir::kShapeClass, Object, shape);

}  // namespace io
