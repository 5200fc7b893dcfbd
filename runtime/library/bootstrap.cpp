// Builds a state's initial object graph, which takes every part of the runtime:
//
//   Lobby -> Protos -> Core -> Object -> Lobby
//                      Addons -> Object

#include <gc/gc.h>

#include "runtime/core/heap_stress.h"
#include "runtime/core/list.h"
#include "runtime/core/lookup_cache.h"
#include "runtime/core/map.h"
#include "runtime/core/shapes.h"
#include "runtime/core/symbols.h"
#include "runtime/eval/proto.h"
#include "runtime/library/code/install.h"
#include "runtime/library/collections/install.h"
#include "runtime/library/coroutines/install.h"
#include "runtime/library/formats/install.h"
#include "runtime/library/library.h"
#include "runtime/library/loading/install.h"
#include "runtime/library/numbers/install.h"
#include "runtime/library/object/install.h"
#include "runtime/library/object/object.h"
#include "runtime/library/reflection/install.h"
#include "runtime/library/sandbox.h"
#include "runtime/library/system/install.h"
#include "runtime/library/testing/install.h"
#include "runtime/library/text/install.h"
#include "runtime/library/vector/install.h"

namespace io {
namespace {

// An object whose shape is its own from the start, so that it needs no proto to exist yet.
template <class T>
T* makeProto(State& state, Object* parent) {
  Shape shape;
  shape.type = &T::type;
  if (parent != nullptr) {
    shape.protos = {gcNew<Object*>(parent), 1};
  }
  return allocate<T>(state, ownedCopy(shape));
}

void makeProtos(State& state) {
  auto& protos = state.protos;
  protos.object = makeProto<Object>(state, nullptr);
  protos.core = makeProto<Object>(state, protos.object);
  protos.locals = makeProto<Object>(state, nullptr);
  protos.number = makeProto<NumberObject>(state, protos.object);
  protos.sequence = makeProto<Sequence>(state, protos.object);
  protos.list = makeProto<List>(state, protos.object);
  protos.map = makeProto<Map>(state, protos.object);
  protos.message = makeProto<Message>(state, protos.object);
  protos.block = makeProto<Block>(state, protos.object);
  protos.call = makeProto<Call>(state, protos.object);
  protos.primitive = makeProto<Primitive>(state, protos.object);
  protos.exception = makeProto<Object>(state, protos.object);
  state.nil = makeProto<Object>(state, protos.object);
  state.trueValue = makeProto<Object>(state, protos.object);
  state.falseValue = makeProto<Object>(state, protos.object);
  protos.primitive->shape->flags |= Shape::kActivatable;
}

void makeShapes(State& state) {
  auto& shapes = state.shapes;
  const auto& protos = state.protos;
  shapes.object = shapeForClonesOf(state, *protos.object);
  shapes.sequence = shapeForClonesOf(state, *protos.sequence);
  shapes.list = shapeForClonesOf(state, *protos.list);
  shapes.map = shapeForClonesOf(state, *protos.map);
  shapes.message = shapeForClonesOf(state, *protos.message);
  shapes.block = shapeForClonesOf(state, *protos.block);
  shapes.method = sharedRoot(state, Block::type, Shape::kActivatable, shapes.block->protos);
  shapes.call = shapeForClonesOf(state, *protos.call);
  shapes.primitive = shapeForClonesOf(state, *protos.primitive);
  // No object has this shape, so it proves that a value is a number.
  shapes.number = gcNew<Shape>(*shapeForClonesOf(state, *protos.number));
  shapes.forwarder = gcNew<Shape>();
  shapes.forwarder->type = &Forwarder::type;
  shapes.forwarder->flags = Shape::kForwarder;
}

void makeNames(State& state) {
  const auto name = [&](std::string_view text) { return intern(state, text); };
  state.names = {name(""),          name(";"),          name("self"),      name("call"),
                 name("forward"),   name("type"),       name("init"),      name("activate"),
                 name("asBoolean"), name("isTrue"),     name("asString"),  name("print"),
                 name("setSlot"),   name("updateSlot"), name("[unnamed]"), name("==")};
}

// The protos of these types are also values of them.
void fillProtos(State& state) {
  auto& sequence = static_cast<Sequence&>(*state.protos.sequence);
  sequence.data = gcArray<char>(1);
  auto& message = static_cast<Message&>(*state.protos.message);
  message.name = state.names.unnamed;
  message.label = intern(state, "[unlabeled]");
  static_cast<Block&>(*state.protos.block).code = makeCode(state, {}, nullptr, false);
  auto& primitive = static_cast<Primitive&>(*state.protos.primitive);
  primitive.function = [](Invocation& call) { return call.self; };
  primitive.name = intern(state, "self");
  primitive.signature = "self";
  primitive.protoName = "Object";
}

void makeLobby(State& state) {
  Object* core = state.protos.core;
  Object* addons = makeProto<Object>(state, state.protos.object);
  Object* protos = makeProto<Object>(state, nullptr);
  const Value parents[] = {core, addons};
  setProtos(state, protos, parents);
  state.lobby = makeProto<Object>(state, protos);
  setProtos(state, state.protos.object, {&state.lobby, 1});

  Proto lobby(state, "Lobby", *state.lobby.object());
  lobby.describe("The context of scripts. Every object inherits from it, so its slots are global.");
  lobby.defineValue("Lobby", "The Lobby itself.", state.lobby);
  lobby.defineValue("Protos", "Holds Core and Addons.", protos);
  Proto groups(state, "Protos", *protos);
  groups.describe("The Lobby's proto, through which it sees the built-in protos.");
  groups.defineValue("Core", "Holds the built-in protos.", core);
  groups.defineValue("Addons", "Holds one object per loaded addon.", addons);

  const std::pair<const char*, Value> named[] = {{"Object", state.protos.object},
                                                 {"Locals", state.protos.locals},
                                                 {"Number", state.protos.number},
                                                 {"Sequence", state.protos.sequence},
                                                 {"List", state.protos.list},
                                                 {"Map", state.protos.map},
                                                 {"Message", state.protos.message},
                                                 {"Block", state.protos.block},
                                                 {"Call", state.protos.call},
                                                 {"CFunction", state.protos.primitive},
                                                 {"Exception", state.protos.exception},
                                                 {"nil", state.nil},
                                                 {"true", state.trueValue},
                                                 {"false", state.falseValue}};
  for (const auto& [name, proto] : named) {
    setSlot(state, core, name, proto);
    setSlot(state, proto, state.names.type, intern(state, name));
  }
}

// What start-up wrote, and rewrote, does not count as a change.
void endStartUp(State& state) {
  for (Symbol* symbol : allSymbols(state)) symbol->isRedefined = false;
  state.symbols->isStartingUp = false;
  state.activationChanges = 0;
  state.lookupCache = new (allocateUnscanned(sizeof(LookupCache))) LookupCache;
}

}  // namespace

State* createState() {
  Heap::startCollector();
  void* memory = GC_malloc_uncollectable(sizeof(State));
  if (memory == nullptr) throw std::bad_alloc();
  State& state = *new (memory) State;
  state.tier = {enterInTree, evaluateInTree};
  state.symbols = gcNew<SymbolTable>();
  makeProtos(state);
  makeShapes(state);
  makeNames(state);
  fillProtos(state);
  makeLobby(state);
  for (const auto install : {installObject, installNumbers, installCollections, installRandom,
                             installFormats, installText, installVector, installSyntax,
                             installReflection, installConcurrency, installSystem, installSandbox,
                             installDebugging, installTesting, installAddons, installLocals}) {
    install(state);
  }
  endStartUp(state);
  startHeapStressIfAsked();
  return &state;
}

}  // namespace io
