#include "runtime/eval/primitive.h"

#include "runtime/core/number_text.h"
#include "runtime/eval/effect_check.h"
#include "runtime/eval/frame.h"

namespace io {

const Type Primitive::type{
    "CFunction", copyMembers<Primitive>, [](State&, Object& left, Object& right) {
      const auto address = [](Object& primitive) {
        return reinterpret_cast<uintptr_t>(static_cast<Primitive&>(primitive).function);
      };
      if (address(left) == address(right)) return 0;
      return address(left) < address(right) ? -1 : 1;
    }};

Value Invocation::sender() {
  if (!knownSender.isSet()) knownSender = contextOf(state, state.frame);
  return knownSender;
}

Value Invocation::evaluate(size_t index) {
  Message* argument = message->argument(index);
  if (argument == nullptr) return state.nil;
  return argument->isLiteral() ? argument->cachedResult : io::evaluate(state, argument, sender());
}

void Invocation::failArgument(size_t index, std::string_view expected, Value actual) const {
  fail({"argument ", NumberText(static_cast<double>(index)).view(), " to method '",
        message->name->text, "' must be a ", expected, ", not a '", typeNameOf(state, actual),
        "'"});
}

void Invocation::requireArguments(size_t count, std::string_view proto) const {
  if (argumentCount() >= count) return;
  fail({"[", proto, " ", message->name->text, "] requires ",
        NumberText(static_cast<double>(count)).view(), " arguments\n"});
}

Value callPrimitive(const Primitive& primitive, Invocation& invocation) {
  try {
#ifndef NDEBUG
    if (const Value result = callCheckingEffects(primitive, invocation); result.isSet())
      return result;
#endif
    return primitive.function(invocation);
  } catch (...) {
    return raiseThrown(invocation.state, invocation.message);
  }
}

}  // namespace io
