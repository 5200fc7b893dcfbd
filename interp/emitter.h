// The state of one bytecode compilation. compiler.cpp has chains and sends, control_flow.cpp and
// lazy_primitives.cpp the messages that become inline code, and emitter.cpp the bookkeeping.
//
// Every compile function writes its destination only as its last act, so that may be a variable.
#pragma once

#include "interp/chunk.h"
#include "runtime/eval/builtins.h"

namespace io {

class Emitter {
public:
  Emitter(State& state, Chunk::Kind kind, Message* source, Layout* layout);

  void compileMethodBody(Code& code, Symbol* name, Value firstSelf);
  void compileChainBody(const Message* end);
  void compileCollectionBody(Primitive& collection);
  // Null if the code turned out too large.
  Chunk* finish();

private:
  static constexpr Register kDiscard = kNoRegister - 1;
  using Label = uint32_t;  // an instruction's index

  // Where the target of the next message is.
  struct Operand {
    Register place = kNoRegister;  // none: it is the context
    bool isVariable = false;       // and has not been checked for being activatable
    [[nodiscard]] bool isContext() const { return place == kNoRegister; }
  };

  // One message to compile.
  struct Send {
    Message* message;
    Operand receiver;
    Register dst;
  };

  // Frees the temporaries taken during its life.
  class Temporaries {
  public:
    explicit Temporaries(Emitter& emitter) : emitter_(emitter), top_(emitter.top_) {}
    Temporaries(const Temporaries&) = delete;
    ~Temporaries() { emitter_.top_ = top_; }

  private:
    Emitter& emitter_;
    uint32_t top_;
  };

  // compiler.cpp
  void compileChain(Region* region, Message* first, Register dst);
  Operand compileOperand(Region* region, Message* first);
  void compileMessages(Region* region, Message* first, Register dst);
  void compileMessage(Send send);
  void compileBareName(Send send);
  void compileSend(Send send);
  Register startPendingCall(Operand receiver);
  Register compileArguments(Op lookup, Send send, Value builtin, size_t count);
  void compileArgumentCode(Send send, Register base, Value builtin,
                           std::span<Message* const> arguments);
  void emitCall(Send send, Label lookup, Register base, size_t count);
  [[nodiscard]] size_t likelyEagerCount(const Message& message) const;
  bool compileOperator(Send send);
  bool compileAssignment(Send send, Register variable = kNoRegister);
  bool compileVariableAssignment(Send send, bool updates);
  Site& emitSend(Op op, Send send);
  [[nodiscard]] Register sureVariable(const Message& message) const;
  [[nodiscard]] bool isSimple(const Message& argument) const;
  Operand simpleOperand(Message& argument);

  // control_flow.cpp
  bool compileInline(Send send);
  bool compileInlineOnLocals(Send send, Value builtin);
  void compileBuiltin(Intrinsic intrinsic, Send send, Value builtin);
  void compileIf(Send send, Value builtin);
  void compileWhile(Send send, bool hasCondition);
  void compileFor(Send send, Value builtin);
  void compileRepeat(Send send);
  void compileCountedLoop(Send send, Op prepareOp, Register base, Symbol* name, Message* body);
  Label compileNextItem(Region* region, const Enumeration& form, bool bindsIndex);
  void compileForeach(Send send);
  void compileCollect(Intrinsic intrinsic, Send send, Value builtin);
  void compileStop(Stop stop, Send send, Value builtin);
  void compileSideBranch(Intrinsic intrinsic, Send send);
  Label compileCondition(Region* region, Message* condition, Register dst);
  Region* loopRegion(Region::Kind kind, Send send, Register base, Register held);
  void compileLoopBody(Region* region, Message* body);
  void endLoop(Region* region, Label nextPass, Register dst);
  Register loopVariable(Symbol* name);
  void bindLoopVariable(Region* region, Symbol* name, Register value);
  bool canInline(Intrinsic intrinsic, const Message& message);
  Region* builtinArgument(Send send, Value builtin, uint16_t index);

  // lazy_primitives.cpp
  bool hasLiteralKeys(const Message& message);
  void compileSwitch(Send send);
  void compileTry(Send send);
  void compileSendIfPresent(Send send);
  void compilePerform(Send send, Value builtin);

  // emitter.cpp
  Site& emit(Op op, Message* message = nullptr);
  void emitMove(Register dst, Register source);
  void emitConstant(Register dst, Value value);
  Label emitJump(Op op, Register operand, Message* message);
  [[nodiscard]] Label here() const { return code_.size(); }
  void setJump(Label jump, Label destination);
  Register temporary(uint32_t count = 1);
  void clearDeadTemporaries();
  Register writable(Register dst) { return dst == kDiscard ? junk_ : dst; }
  Region* regionFor(Region::Kind kind, Message* message);
  void setExits(Region* region, Label exit, Label nextPass = 0);
  bool watch(Message& message);
  Value assume(const Shape& shape, Symbol* name);
  [[nodiscard]] Register variableNamed(const Symbol* name) const;
  Site* follow(Site* from, Register condition, Value truth);

  State& state_;
  const Builtins& builtins_;
  Chunk& chunk_;
  Layout* layout_;
  GcVector<Site> code_;
  struct RegionExits {
    Region* region;
    Label exit;
    Label nextPass;
  };
  GcVector<RegionExits> exits_;
  GcVector<bool> isSurelySet_;  // by variable
  Value inSight_;
  Region* region_ = nullptr;
  Watch* messageWatch_ = nullptr;
  uint32_t top_ = 0;
  Register junk_ = 0;  // takes results that nobody reads
  uint32_t depth_ = 0;
  size_t messages_ = 0;
  bool passesStops_ = true;
  bool isTooLarge_ = false;
};

}  // namespace io
