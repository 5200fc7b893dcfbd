// The state of one bytecode compilation. compiler.cpp has chains and sends, control_flow.cpp the
// messages that become inline code, and emitter.cpp the bookkeeping.
//
// Every compile function writes its destination only as its last act, so that may be a variable.
#pragma once

#include "interp/chunk.h"

namespace io {

class Emitter {
public:
  Emitter(State& state, Chunk::Kind kind, Message* source, Layout* layout);

  void compileMethodBody(Code& code, Symbol* name, Value firstSelf);
  void compileChainBody(const Message* end);
  void compileCollectionBody(Intrinsic collection);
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
  void compileChain(Nest* nest, Message* first, Register dst);
  Operand compileOperand(Nest* nest, Message* first);
  void compileMessages(Nest* nest, Message* first, Register dst);
  void compileMessage(Send send);
  void compileBareName(Send send);
  void compileSend(Send send);
  Register startPendingCall(Operand receiver);
  Register compileArguments(Op lookup, Send send, Value builtin, size_t count);
  [[nodiscard]] size_t likelyEagerCount(const Message& message) const;
  bool compileOperator(Send send);
  bool compileAssignment(Send send, Register variable = kNoRegister);
  bool compileVariableAssignment(Send send, bool updates);
  Instruction& emitSend(Op op, Send send);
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
  Label compileNextItem(Nest* nest, const Enumeration& form, bool bindsIndex);
  void compileForeach(Send send);
  void compileCollect(Intrinsic intrinsic, Send send, Value builtin);
  void compileStop(Stop stop, Send send, Value builtin);
  void compileSideBranch(Intrinsic intrinsic, Send send);
  Label compileCondition(Nest* nest, Message* condition, Register dst);
  Nest* loopNest(Nest::Kind kind, Send send, Register base, Register held);
  void compileLoopBody(Nest* nest, Message* body);
  void endLoop(Nest* nest, Label nextPass, Register dst);
  Register loopVariable(Symbol* name);
  void bindLoopVariable(Nest* nest, Symbol* name, Register value);
  [[nodiscard]] bool canInline(Intrinsic intrinsic, const Message& message) const;
  Nest* builtinArgument(Send send, Value builtin, uint16_t index);

  // emitter.cpp
  Instruction& emit(Op op, Message* message = nullptr);
  void emitMove(Register dst, Register source);
  void emitConstant(Register dst, Value value);
  Label emitJump(Op op, Register operand, Message* message);
  [[nodiscard]] Label here() const { return code_.size(); }
  void setJump(Label jump, Label destination);
  Register temporary(uint32_t count = 1);
  void clearDeadTemporaries();
  Register writable(Register dst) { return dst == kDiscard ? junk_ : dst; }
  Nest* nestFor(Nest::Kind kind, Message* message);
  void setExits(Nest* nest, Label exit, Label nextPass = 0);
  bool watch(Message& message);
  Value assume(const Shape& shape, Symbol* name);
  [[nodiscard]] Register variableNamed(const Symbol* name) const;
  Instruction* follow(Instruction* from, Register condition, Value truth);

  State& state_;
  Chunk& chunk_;
  Layout* layout_;
  GcVector<Instruction> code_;
  struct NestExits {
    Nest* nest;
    Label exit;
    Label nextPass;
  };
  GcVector<NestExits> exits_;
  GcVector<bool> isSurelySet_;  // by variable
  Value inSight_;
  Nest* nest_ = nullptr;
  Watch* messageWatch_ = nullptr;
  uint32_t top_ = 0;
  Register junk_ = 0;  // takes results that nobody reads
  uint32_t depth_ = 0;
  size_t messages_ = 0;
  bool passesStops_ = true;
  bool isTooLarge_ = false;
};

}  // namespace io
