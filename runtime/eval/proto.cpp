#include "runtime/eval/proto.h"

#include <algorithm>

#include "runtime/core/shapes.h"
#include "runtime/eval/builtins.h"
#include "simd/vector_operation.h"

namespace io {

namespace detail {

double numberSlowly(Invocation& call, size_t index, Value value) {
  value = checked(resolve(call.state, value));
  if (value.isNumber()) return value.number();
  if (value.as<NumberObject>() == nullptr) call.failArgument(index, "Number", value);
  return 0;
}

Object& objectSlowly(Invocation& call, size_t index, Value value, const Type& type) {
  value = checked(resolve(call.state, value));
  if (value.isNumber() || value.object()->shape->type != &type) {
    call.failArgument(index, type.name, value);
  }
  return *value.object();
}

double numberReceiverSlowly(Invocation& call) {
  if (call.self.as<NumberObject>() == nullptr) failReceiver(call, NumberObject::type);
  return 0;
}

void failReceiver(Invocation& call, const Type& type) {
  fail({"CFunction defined for type ", type.name, " but called on type ",
        call.state.shapeOf(call.self)->type->name});
}

void failImmutable(Invocation& call) {
  fail({"'", call.message->name->text, "' cannot be called on an immutable Sequence"});
}

}  // namespace detail

namespace {

std::string_view nameIn(std::string_view signature) {
  return signature.substr(0, signature.find('('));
}

GcVector<Symbol*> parametersIn(State& state, std::string_view signature) {
  GcVector<Symbol*> parameters;
  std::string_view rest = signature.substr(nameIn(signature).size());
  while (true) {
    rest.remove_prefix(std::min(rest.find_first_not_of("(), []"), rest.size()));
    const std::string_view name = rest.substr(0, rest.find_first_of("), []"));
    if (name.empty() || name.starts_with('\'') || name.ends_with("...")) return parameters;
    parameters.push_back(intern(state, name));
    rest.remove_prefix(name.size());
  }
}

Object& protoInCore(State& state, const char* name) {
  Symbol* symbol = intern(state, name);
  const Value existing = ownSlot(state, state.protos.core, symbol);
  if (existing.isSet()) return *existing.object();
  Object* object = makeObject(state);
  setSlot(state, object, state.names.type, symbol);
  setSlot(state, state.protos.core, symbol, object);
  return *object;
}

void document(State& state, const Documentation::Entry& entry) {
  state.extension<Documentation>().entries.push_back(entry);
}

}  // namespace

DeclaredPrimitive& DeclaredPrimitive::intrinsic(Intrinsic intrinsic) {
  primitive_.intrinsic = intrinsic;
  Builtins::of(state_).add(primitive_.name, primitive_);
  return *this;
}

DeclaredPrimitive& DeclaredPrimitive::usage(unsigned flags) {
  primitive_.usage |= flags;
  Builtins::of(state_).add(primitive_.name, primitive_);
  return *this;
}

DeclaredPrimitive& DeclaredPrimitive::inlinedAs(const char* operation) {
  primitive_.operation = operation;
  return *this;
}

DeclaredPrimitive& DeclaredPrimitive::kernel(const simd::VectorOperation& operation) {
  primitive_.kernel = gcNew<simd::VectorOperation>(operation);
  return *this;
}

DeclaredPrimitive& DeclaredPrimitive::itemSource(decltype(Primitive::itemSource) make) {
  primitive_.itemSource = make;
  return *this;
}

Proto::Proto(State& state, const char* name) : Proto(state, name, protoInCore(state, name)) {}

Proto::Proto(State& state, const char* path, Object& object)
    : state_(state), path_(path), object_(object) {
  // Protos gain many slots, and sharing a shape for each step would only waste start-up time.
  if (Value(&object).as<Symbol>() == nullptr) watchObject(state, object);
}

void Proto::addToCore() {
  setSlot(state_, &object_, state_.names.type, intern(state_, path_));
  setSlot(state_, state_.protos.core, path_, &object_);
}

Proto& Proto::describe(const char* doc) {
  document(state_, {path_, &object_, nullptr, doc, nullptr});
  return *this;
}

Primitive& Proto::add(const char* signature, const char* doc, detail::Declaration declaration) {
  auto* primitive = allocate<Primitive>(state_, state_.shapes.primitive);
  primitive->function = declaration.function;
  primitive->signature = signature;
  primitive->doc = doc;
  primitive->protoName = path_;
  primitive->receiverType = declaration.receiverType;
  primitive->name = intern(state_, nameIn(signature));
  primitive->eagerCount = declaration.eagerCount;
  setSlot(state_, &object_, primitive->name, primitive);
  return *primitive;
}

Block& Proto::defineMethod(const char* signature, const char* doc, const char* body) {
  Code* code = makeCode(state_, parametersIn(state_, signature), nullptr, false);
  code->signature = signature;
  code->doc = doc;
  code->source = body;
  Block* method = makeBlock(state_, code, Value());
  setSlot(state_, &object_, nameIn(signature), method);
  return *method;
}

void Proto::defineValue(const char* name, const char* doc, Value value) {
  setSlot(state_, &object_, name, value);
  document(state_, {path_, &object_, name, doc, nullptr});
}

void Proto::defineProperty(const char* name, const char* doc, Value value) {
  defineValue(name, doc, value);
  Symbol* symbol = intern(state_, name);
  setSlot(state_, &object_, setterNameFor(state_, symbol), makeSetter(state_, symbol));
}

void Proto::alias(const char* name, const char* existing) {
  Symbol* original = intern(state_, existing);
  const Value value = ownSlot(state_, &object_, original);
  setSlot(state_, &object_, name, value);
  if (auto* primitive = value.as<Primitive>(); primitive != nullptr && original->isBuiltin) {
    Builtins::of(state_).add(intern(state_, name), *primitive);
  }
  document(state_, {path_, &object_, name, nullptr, existing});
}

}  // namespace io
