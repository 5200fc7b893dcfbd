// The primitives that work on the running activation, and on messages that are constants.
#include "jit/builder/reflection.h"
#include "jit/builder/frames.h"
#include "jit/operations/operation.h"

namespace io::builder {
namespace {

// A constant that can index arguments, or -1.
int64_t indexIn(const Nodes& arguments) {
  const Value index = arguments.size() == 1 ? valueOf(arguments[0]) : Value();
  return index.isNumber() && index.number() >= 0 && index.number() < UINT16_MAX
             ? static_cast<int64_t>(index.number())
             : -1;
}

// These two answer null unless the message is known, and may be taken to stay as it is.
Message* messageOfCall(Assembler& a, const Callee& callee) {
  const Activation* frame = a.frameOf(callee.receiver);
  return frame != nullptr && frame->message != nullptr && a.code.assumeUnedited(*frame->message)
             ? frame->message
             : nullptr;
}
Message* receivingMessage(Assembler& a, const Callee& callee) {
  auto* message = valueOf(callee.receiver).as<Message>();
  return message != nullptr && a.code.assumeUnedited(*message) ? message : nullptr;
}

bool answerConstant(Assembler& a, Value value) {
  answer(a, a.constant(value.isSet() ? value : a.state.nil));
  return true;
}

template <Message* (*messageOf)(Assembler&, const Callee&)>
bool emitArgCount(Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
  const Message* message = messageOf(a, callee);
  return message != nullptr && answerConstant(a, Value(message->arguments.size()));
}

template <Message* (*messageOf)(Assembler&, const Callee&)>
bool emitArgAt(Assembler& a, const Callee& callee, const Nodes& arguments) {
  const Message* message = indexIn(arguments) >= 0 ? messageOf(a, callee) : nullptr;
  return message != nullptr && answerConstant(a, message->argument(indexIn(arguments)));
}

const Operation kArguments[] = {
    {"CallArgCount", emitArgCount<messageOfCall>},
    {"CallArgAt", emitArgAt<messageOfCall>},
    {"MessageArgCount", emitArgCount<receivingMessage>},
    {"MessageArgAt", emitArgAt<receivingMessage>},
};

const Operation kName("MessageName",
                      [](Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
                        const Message* message = receivingMessage(a, callee);
                        return message != nullptr && answerConstant(a, message->name);
                      });

const Operation kMessage("CallMessage",
                         [](Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
                           Message* message = messageOfCall(a, callee);
                           return message != nullptr && answerConstant(a, message);
                         });

const Operation kSender("CallSender",
                        [](Assembler& a, const Callee& callee, const Nodes& /*arguments*/) {
                          Activation* frame = a.frameOf(callee.receiver);
                          if (frame != nullptr) answer(a, senderOf(a, *frame));
                          return frame != nullptr;
                        });

const Operation kTarget("CallTarget", [](Assembler& a, const Callee& callee,
                                         const Nodes& /*arguments*/) {
  Activation* frame = a.frameOf(callee.receiver);
  if (frame == nullptr || frame->parent == nullptr) return false;
  answer(a, frame->target != a.unset() ? frame->target : senderOf(a, *frame));
  return true;
});

const Operation kEvalArgAt(Intrinsic::CallEvalArgAt, [](Assembler& a, const Callee& callee,
                                                        const Nodes& arguments) {
  const Message* message = indexIn(arguments) >= 0 ? messageOfCall(a, callee) : nullptr;
  if (message == nullptr) return false;
  Message* argument = message->argument(indexIn(arguments));
  if (argument == nullptr) return answerConstant(a, a.state.nil);
  return inlineChain(a, argument, Chunk::Kind::Chain, nullptr,
                     senderOf(a, *a.frameOf(callee.receiver)), Continuation::Answer);
});

const Operation kDelegateTo(Intrinsic::CallDelegateTo, [](Assembler& a, const Callee& callee,
                                                          const Nodes& arguments) {
  Message* message = messageOfCall(a, callee);
  return message != nullptr && a.frameOf(callee.receiver) == a.frame && arguments.size() == 1 &&
         inlineChain(a, message, Chunk::Kind::Message, arguments[0], senderOf(a, *a.frame),
                     Continuation::RelayStop);
});

const Operation kResend("Resend",
                        [](Assembler& a, const Callee& /*callee*/, const Nodes& /*arguments*/) {
                          return a.frame->parent != nullptr && a.frame->chunk->code != nullptr &&
                                 inlineSendToAncestor(a, a.frame->message, senderOf(a, *a.frame));
                        });

const Operation kSuper("Super", [](Assembler& a, const Callee& /*callee*/,
                                   const Nodes& /*arguments*/) {
  return a.frame->chunk->code != nullptr &&
         inlineSendToAncestor(a, a.site().message->argument(0), a.frame->context);
});

}  // namespace
}  // namespace io::builder
