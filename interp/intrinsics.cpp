#include "interp/intrinsics.h"

namespace io {

Builtins tagIntrinsics(State& state) {
  Builtins builtins;
  using Tags = std::initializer_list<std::pair<std::string_view, Intrinsic>>;
  const auto tag = [&](Value proto, Tags tags) {
    for (const auto& [name, intrinsic] : tags) {
      if (auto* primitive = ownSlot(state, proto, intern(state, name)).as<Primitive>()) {
        primitive->intrinsic = static_cast<uint8_t>(intrinsic);
        builtins[primitive->intrinsic] = primitive;
      }
    }
  };
  using enum Intrinsic;
  const auto& protos = state.protos;
  tag(protos.object, {{"if", If},
                      {"for", For},
                      {"while", While},
                      {"loop", Loop},
                      {"return", Return},
                      {"break", Break},
                      {"continue", Continue},
                      {"", Group},
                      {"-", Negate},
                      {"ifNonNil", RunThenSelf},
                      {"ifNonNilEval", AnswerCode},
                      {"ifNil", AnswerSelf},
                      {"ifNilEval", AnswerSelf},
                      {"thisContext", AnswerSelf},
                      {"and", SecondOperand},
                      {"setSlot", SetSlot},
                      {"updateSlot", UpdateSlot},
                      {"getSlot", GetSlot},
                      {"clone", Clone},
                      {"list", MakeList},
                      {"method", MakeMethod},
                      {"block", MakeBlock},
                      {"doMessage", DoMessage},
                      {"resend", Resend},
                      {"super", Super},
                      {"?", SendIfPresent},
                      {"isIdenticalTo", IsIdenticalTo},
                      {"write", IgnoresReceiver},
                      {"writeln", IgnoresReceiver},
                      {"message", IgnoresReceiver},
                      {"<", Less},
                      {"<=", LessOrEqual},
                      {">", Greater},
                      {">=", GreaterOrEqual},
                      {"==", Equal},
                      {"!=", NotEqual}});
  tag(protos.locals, {{"updateSlot", UpdateVariable}});
  tag(state.nil, {{"ifNil", RunThenSelf}, {"ifNilEval", AnswerCode}, {"or", SecondOperand}});
  tag(state.trueValue, {{"ifTrue", RunThenSelf}, {"then", RunThenNil}});
  tag(state.falseValue,
      {{"ifFalse", RunThenSelf}, {"else", RunThenNil}, {"elseif", If}, {"or", SecondOperand}});
  tag(protos.block, {{"call", CallBlock}});
  tag(protos.call, {{"sender", CallSender},
                    {"target", CallTarget},
                    {"message", CallMessage},
                    {"argCount", CallArgCount},
                    {"argAt", CallArgAt},
                    {"evalArgAt", CallEvalArgAt},
                    {"delegateTo", CallDelegateTo}});
  tag(protos.message,
      {{"name", MessageName}, {"argAt", MessageArgAt}, {"argCount", MessageArgCount}});
  tag(protos.number,
      {{"repeat", Repeat},   {"+", Add},       {"-", Subtract},   {"*", Multiply},
       {"/", Divide},        {"%", Modulo},    {"**", Power},     {"&", BitAnd},
       {"|", BitOr},         {"^", BitXor},    {"<<", ShiftLeft}, {">>", ShiftRight},
       {"min", Min},         {"max", Max},     {"abs", Abs},      {"negate", NegateSelf},
       {"sqrt", Sqrt},       {"floor", Floor}, {"ceil", Ceil},    {"round", Round},
       {"squared", Squared}, {"sin", Sin},     {"cos", Cos},      {"exp", Exp},
       {"isEven", IsEven},   {"isOdd", IsOdd}});
  tag(protos.list, {{"foreach", Foreach},
                    {"map", Map},
                    {"select", Select},
                    {"detect", Detect},
                    {"reduce", Reduce},
                    {"at", ListAt},
                    {"atPut", ListAtPut},
                    {"size", ListSize},
                    {"append", ListAppend},
                    {"push", ListAppend},
                    {"first", ListFirst},
                    {"last", ListLast},
                    {"isEmpty", ListIsEmpty}});
  tag(protos.sequence, {{"foreach", Foreach},
                        {"at", SequenceAt},
                        {"atPut", SequenceAtPut},
                        {"size", SequenceSize},
                        {"interpolate", Interpolate}});
  tag(protos.map, {{"at", MapAt}, {"atPut", MapAtPut}});
  tag(slotValue(state, protos.core, "Range"), {{"foreach", RangeForeach}});
  return builtins;
}

}  // namespace io
