// The JIT's own IR: SSA over basic blocks, with guards that leave to the interpreter.
//
// Invariants: blocks are listed so that every edge but a loop's back edge goes forward; a loop's
// header has exactly two predecessors, its entry and then its back edge; no edge runs from a block
// with two successors to one with two predecessors.
//
// A graph is plain data. It names the runtime only by addresses and offsets, so that another thread
// can compile it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "jit/ir/chain.h"
#include "jit/ir/vector.h"

namespace io::ir {

enum Property : uint8_t {
  kPure = 1,         // depends only on its inputs: it may be merged, moved or dropped
  kPinned = 2,       // may be dropped if unused, but not merged or moved
  kEffect = 4,       // stays
  kFloating = 8,     // is in no block
  kEnds = 16,        // ends a block
  kArithmetic = 32,  // its inputs have its own representation
  kConversion = 64,  // the same value in another one
  kMayGrow = 128,    // its result may need more bits than its inputs
};

// X(name, properties). imm is the node's immediate.
// clang-format off
#define IO_IR_OPS(X)                                                                               \
  X(Constant, kFloating)    /* imm: the bits, in the node's representation */                      \
  X(Marker, kFloating)      /* the Locals (imm even) or Call of frame imm / 2, not yet made */     \
  X(Virtual, kFloating)     /* an allocation that was removed: the values of its fields */         \
  X(Parameter, kPinned)                                                                            \
  X(RootSender, kPinned)    /* the caller's context, made on demand */                             \
  X(Phi, kPinned)                                                                                  \
  X(Checkpoint, kPinned)    /* all that the interpreter needs to go on from here */                \
  X(Anchor, kPinned)        /* keeps loads below the branch that makes them safe */                \
  X(Guard, kEffect)         /* leaves to its state unless the input is true */                     \
  X(Interrupted, kPinned)                                                                          \
  X(Same, kPure)            /* the same bits */                                                    \
  X(IsNumber, kPure)                                                                               \
  X(IsObject, kPure)                                                                               \
  X(IsPlain, kPure)         /* set, and neither activatable nor a forwarder */                     \
  X(Not, kPure)                                                                                    \
  X(And, kPure)                                                                                    \
  X(ToNumber, kPure | kEffect | kConversion) /* leaves unless the input is a number */             \
  X(ToInteger, kPure | kConversion) /* leaves unless whole, not -0, and in 54 (kSmall: 32) bits */ \
  X(ToDouble, kPure | kConversion)                                                                 \
  X(Box, kPure | kConversion)                                                                      \
  X(Add, kPure | kArithmetic | kMayGrow)                                                           \
  X(Subtract, kPure | kArithmetic | kMayGrow)                                                      \
  X(Multiply, kPure | kArithmetic | kMayGrow)                                                      \
  X(Divide, kPure | kArithmetic)                                                                   \
  X(Modulo, kPure | kArithmetic)                                                                   \
  X(Negate, kPure | kArithmetic | kMayGrow)                                                        \
  X(Abs, kPure | kArithmetic | kMayGrow)                                                           \
  X(Min, kPure | kArithmetic)                                                                      \
  X(Max, kPure | kArithmetic)                                                                      \
  X(Sqrt, kPure | kArithmetic)                                                                     \
  X(Floor, kPure | kArithmetic)                                                                    \
  X(Ceil, kPure | kArithmetic)                                                                     \
  X(Math, kPure | kArithmetic) /* imm: a function of three doubles */                              \
  X(BitAnd, kPure | kArithmetic)                                                                   \
  X(BitOr, kPure | kArithmetic)                                                                    \
  X(BitXor, kPure | kArithmetic)                                                                   \
  X(ShiftLeft, kPure | kArithmetic | kMayGrow)                                                     \
  X(ShiftRight, kPure | kArithmetic)                                                               \
  X(Within, kPinned | kArithmetic) /* its first input, known to lie between the other two */       \
  X(Less, kPure)                                                                                   \
  X(LessOrEqual, kPure)                                                                            \
  X(Equal, kPure)                                                                                  \
  X(Below, kPure)           /* unsigned */                                                         \
  X(Load, kPinned)          /* field of the input */                                               \
  X(Store, kEffect)                                                                                \
  X(LoadItem, kPinned)      /* array, index; imm: an ItemType, or kValueItems */                   \
  X(StoreItem, kEffect)                                                                            \
  X(Allocate, kPinned)      /* imm bytes, zeroed; field.via, if any, points at field.offset */     \
  X(Append, kEffect)        /* list, value; leaves if the list cannot grow */                      \
  X(Vector, kPinned)        /* a new vector, or a reduction: vectorExpressions[imm] of the inputs */ \
  X(VectorUpdate, kEffect)  /* the same into the first input, which it answers */                  \
  X(Chain, kPinned)         /* the address of a kernel for the graph's chain number imm */         \
  X(Helper, kEffect)        /* a call that runs no Io code and writes only what it says */         \
  X(Query, kPinned)         /* or nothing that existed before; with a state, leaves on 0 */        \
  X(Call, kEffect)          /* may do anything; leaves to its state on a stop or invalidation */   \
  X(Jump, kEnds)                                                                                   \
  X(Branch, kEnds)                                                                                 \
  X(Return, kEnds)                                                                                 \
  X(Exit, kEnds)
// clang-format on

enum class Op : uint8_t {
#define IO_IR_NAME(name, properties) name,
  IO_IR_OPS(IO_IR_NAME)
#undef IO_IR_NAME
};

constexpr uint8_t propertiesOf(Op op) {
#define IO_IR_PROPERTIES(name, properties) properties,
  constexpr uint8_t kProperties[] = {IO_IR_OPS(IO_IR_PROPERTIES)};
#undef IO_IR_PROPERTIES
  return kProperties[static_cast<size_t>(op)];
}

// How a node's result is held. Until chooseRepresentations() runs, inputs need not match.
enum class Rep : uint8_t { None, Word, Double, Integer, Boolean };

// What a value may be.
enum TypeBit : uint8_t {
  kUnset = 1,
  kNumber = 2,
  kBoolean = 4,
  kNil = 8,
  kPlainObject = 16,
  kSpecial = 32,  // activatable, or a forwarder
  kAnyValue = 62,
  kAnything = 63,
};

enum Flag : uint16_t {
  kIntegral = 1,         // has only seen whole numbers, so it may be done in integers
  kSmall = 2,            // which fitted 32 bits
  kChecksRange = 4,      // as an integer, it leaves unless the result fits 54 bits
  kChecksSign = 8,       // or if a zero might be negative, or an operand of % is
  kNeverOverflows = 16,  // nor does the sign of a zero matter
  kVolatile = 32,        // not pure after all
  kBorrows = 64,         // a call that reads no slot, and keeps nothing that is in its array
  kRecycles = 128,       // a Query whose last argument before the array is its Spares, or 0
  kRepeatable = 256,     // a Query that answers the same until something writes what it reads
  kMayStop = 512,        // a Call that answers 0 on a stop, and does not leave
};

// What a Query made in earlier passes of a loop. It may hand one out again unless that is held.
struct Spares {
  static constexpr size_t kCount = 4;
  static constexpr size_t kMostHeld = 8;

  void* results[kCount];
  void* held[kMostHeld];
};

enum class Reason : uint8_t {
  Finished,  // not a failure: the compiled part is over
  Interrupt,
  Stress,
  Unreached,
  Shape,
  Type,
  Callee,
  Bounds,
  Items,
  Declined,
  Integer,
  Hoisted,
  // After a call:
  Stop,
  Invalidated,
  SenderWanted,
};

// Loads and stores can touch the same cell only if their classes are equal.
enum AliasClass : uint32_t {
  kImmutable,
  kShapeClass,
  kListClass,      // a List's size and storage
  kSequenceClass,  // the same for a Sequence
  kRawSizeClass,   // that size, as a word
  kItemClass,
  kElementClass,
  kMapClass,
  kOtherClass,  // changed only by calls, once it is initialised
  kFirstNameClass,
};

// A bit for each class, and one for all the classes of names.
using ClassSet = uint16_t;
constexpr ClassSet setOf(uint32_t aliasClass) {
  return aliasClass == kImmutable ? 0 : 1U << std::min<uint32_t>(aliasClass, kFirstNameClass);
}
inline constexpr ClassSet kSlotClasses = setOf(kShapeClass) | setOf(kFirstNameClass);
inline constexpr ClassSet kListClasses = setOf(kListClass) | setOf(kItemClass);
inline constexpr ClassSet kSequenceClasses =
    setOf(kSequenceClass) | setOf(kRawSizeClass) | setOf(kElementClass);

struct Field {
  auto operator<=>(const Field&) const = default;

  uint32_t aliasClass = kImmutable;
  uint32_t offset = 0;
  uint16_t via = 0;  // if not 0, the offset of a pointer to which offset applies
  uint8_t bytes = 8;
};

inline constexpr int64_t kValueItems = -1;
inline constexpr int64_t kFirstFloatItems = 8;
inline constexpr uint64_t kNumberOffset = uint64_t{1} << 49;
inline constexpr int64_t kLargestInteger = (int64_t{1} << 53) - 1;
inline constexpr int64_t kLeastInteger = -(int64_t{1} << 53);

struct Block;

struct Node {
  [[nodiscard]] bool is(uint8_t property) const { return (propertiesOf(op) & property) != 0; }
  [[nodiscard]] bool has(uint16_t flag) const { return (flags & flag) != 0; }
  [[nodiscard]] bool isOnly(uint8_t types) const { return (type & ~types) == 0; }
  [[nodiscard]] bool isConstant() const { return op == Op::Constant; }
  // Of a Constant whose type is kNumber.
  [[nodiscard]] double number() const;

  Op op = Op::Constant;
  Rep rep = Rep::None;
  uint8_t type = kAnything;
  uint16_t flags = 0;
  Reason reason = Reason::Finished;
  // Helper, Query and Call: input 0 is the function. Inputs from this one on are put in an array,
  // whose address is the argument at imm.
  uint8_t firstInArray = UINT8_MAX;
  ClassSet reads = 0;   // by a Query
  ClassSet writes = 0;  // by a Helper, beside field.aliasClass
  uint32_t id = 0;
  Block* block = nullptr;
  std::vector<Node*> inputs;
  Node* state = nullptr;   // the Checkpoint that it may leave to
  Node* anchor = nullptr;  // the Guard or Anchor that makes a load safe
  int64_t imm = 0;
  Field field;
  void* site = nullptr;       // the instruction to blame for leaving
  uint32_t exit = 0;          // its number among the ways to leave
  std::vector<Field> fields;  // a Virtual's, by input
  // A Checkpoint's inputs go to these cells of the frame record. Any other node with one is stored
  // there as soon as it is computed.
  std::vector<uint32_t> cells;
  Node* replacement = nullptr;
};

struct Block {
  [[nodiscard]] Node* terminator() const { return nodes.back(); }
  void insertBeforeEnd(Node* node);

  uint32_t id = 0;
  std::vector<Node*> phis;
  std::vector<Node*> nodes;
  std::vector<Block*> predecessors;
  std::vector<Block*> successors;  // of a Branch: true, then false

  // A loop's header has the state on entry, for guards that are moved there, and whom they blame.
  Node* entryState = nullptr;
  void* loopSite = nullptr;
  bool maySpeculate = true;

  // Set by analyze().
  Block* dominator = nullptr;
  Block* loop = nullptr;       // the header of the innermost loop that holds it, maybe itself
  Block* outerLoop = nullptr;  // of a header
};

// What machine code needs to know of the runtime.
struct Environment {
  uint64_t state = 0;
  uint64_t nil = 1;
  uint64_t trueValue = 2;
  uint64_t falseValue = 3;
  uint64_t plainObject = 0;  // these two stay so, and no program can reach them
  uint64_t specialObject = 0;
  uint64_t frameAddress = 0;
  uint64_t stackLimitAddress = 0;
  uint64_t interruptAddress = 0;
  uint64_t invalidAddress = 0;

  uint64_t freeListsAddress = 0;
  uint32_t shapeFlagsOffset = 0;
  uint32_t specialFlags = 0;
  uint32_t listItemsOffset = 0;
  uint32_t listSizeOffset = 0;
  uint32_t listCapacityOffset = 0;
  // Functions.
  uint64_t refill = 0;          // (state, bytes)
  uint64_t growList = 0;        // (state, list), answering 0 if it fails
  uint64_t modulo = 0;          // (double, double)
  uint64_t runVectorPlan = 0;   // see jit/vector_plan.h
  uint64_t leave = 0;           // (record, exit)
  uint64_t leaveAfterCall = 0;  // (record, result)
  uint64_t onNewSegment = 0;    // (the entry's five arguments, code)
  uint64_t code = 0;
};

// A frame record is: its parent, its descriptor, its frames once inflated, then the cells.
inline constexpr uint32_t kRecordHeaderWords = 3;

class Graph {
public:
  Graph() = default;
  Graph(const Graph&) = delete;

  Block* addBlock();
  // In no block yet.
  Node* make(Op op, Rep rep, uint8_t type, std::vector<Node*> inputs = {});
  Node* constant(uint64_t bits, Rep rep, uint8_t type);
  Node* number(double value);
  Node* boolean(bool value);
  Node* word(uint64_t bits) { return constant(bits, Rep::Word, bits == 0 ? kUnset : kAnything); }
  [[nodiscard]] size_t nodeCount() const { return nodes_.size(); }

  // Points every use at its replacement, and unlists the replaced nodes.
  void applyReplacements();
  void removeEdge(Block* from, Block* to);
  // Drops unreachable blocks, and finds dominators and loops.
  void analyze();

  std::vector<Block*> blocks;
  std::vector<VectorExpression> vectorExpressions;
  std::vector<std::unique_ptr<VectorPlan>> vectorPlans;
  std::vector<Chain> chains;
  Environment environment;
  std::string name;
  uint32_t cellCount = 0;

private:
  std::deque<Node> nodes_;
  std::deque<Block> storage_;
  std::map<std::pair<uint64_t, Rep>, Node*> constants_;
};

inline Node* resolved(Node* node) {
  while (node != nullptr && node->replacement != nullptr) node = node->replacement;
  return node;
}

bool dominates(const Block* above, const Block* below);
bool isInLoop(const Block* block, const Block* header);

const char* nameOf(Op op);
const char* nameOf(Reason reason);
std::string toText(const Graph& graph);
// The inverse, for tests. Throws std::invalid_argument.
void parse(Graph& graph, const std::string& text);
// What is wrong with an analyzed graph, or nothing.
std::string verify(const Graph& graph);

}  // namespace io::ir
