// The parts of IoState.h that put C functions and C pointers into Io objects.
#include "runtime/api/foreign.h"

#include <ffi.h>

#include <algorithm>
#include <atomic>

#include "runtime/eval/proto.h"

using namespace io;

namespace {

constexpr ptrdiff_t kStackBytesForC = ptrdiff_t{1} << 20;

// Apart from its object, so that the state can list it without keeping the object alive.
struct Pointer {
  void release() {
    const IoTag* once = unreleased.exchange(nullptr);
    if (once != nullptr && once->release != nullptr) once->release(address);
  }

  std::atomic<const IoTag*> unreleased;
  void* address;
};

struct Carrier : Object {
  static const Type type;

  Pointer* pointer = nullptr;
};
const Type Carrier::type{"Object"};

struct Pointers {
  GcVector<Pointer*> all;
};

void releaseWithState(State& state, Pointer& pointer) {
  auto& all = state.extension<Pointers>().all;
  if (all.capacity() == 0) {
    state.onDestroy.push_back([](State& ending) {
      for (Pointer* each : ending.extension<Pointers>().all) each->release();
    });
  }
  if (all.size() == all.capacity()) {
    std::erase_if(all, [](const Pointer* each) { return each->unreleased == nullptr; });
    all.reserve(2 * all.size() + 1);
  }
  all.push_back(&pointer);
}

// A primitive is not told which one it is, so libffi makes a separate entry for each C function.
struct Closure {
  IoCFunction* function;
  void* data;
  ffi_closure* memory = nullptr;
};

struct Closures {
  ffi_cif signature;  // of Primitive::Function
  ffi_type* parameter;
  GcVector<Closure*> all;
};

Value callFunction(const Closure& closure, Invocation& call) {
  return callC(call.state, [&](IoState& host) {
    const size_t count = call.evaluated.size();
    IoObject* few[8];
    IoObject** arguments = count <= std::size(few) ? few : gcArray<IoObject*>(count);
    for (size_t index = 0; index < count; ++index) {
      arguments[index] = host.handleFor(checked(resolve(call.state, call.evaluated[index])));
    }
    return host.valueOf(closure.function(&host, host.handleFor(call.self), static_cast<int>(count),
                                         arguments, closure.data));
  });
}

void enterClosure(ffi_cif* /*signature*/, void* result, void** parameters, void* closure) {
  Invocation& call = **static_cast<Invocation**>(parameters[0]);
  try {
    *static_cast<Value*>(result) = callFunction(*static_cast<Closure*>(closure), call);
  } catch (...) {
    *static_cast<Value*>(result) = raiseThrown(call.state, call.message);
  }
}

Primitive::Function entryFor(State& state, IoCFunction* function, void* data) {
  auto& closures = state.extension<Closures>();
  if (closures.parameter == nullptr) {
    state.onDestroy.push_back([](State& ending) {
      for (const Closure* each : ending.extension<Closures>().all) {
        if (each->memory != nullptr) ffi_closure_free(each->memory);
      }
    });
    closures.parameter = &ffi_type_pointer;
    ffi_prep_cif(&closures.signature, FFI_DEFAULT_ABI, 1, &ffi_type_uint64, &closures.parameter);
  }
  Closure* closure = closures.all.emplace_back(gcNew<Closure>(function, data));
  void* entry = nullptr;
  closure->memory = static_cast<ffi_closure*>(ffi_closure_alloc(sizeof(ffi_closure), &entry));
  if (closure->memory == nullptr || ffi_prep_closure_loc(closure->memory, &closures.signature,
                                                         enterClosure, closure, entry) != FFI_OK) {
    fail("unable to make an entry for the C function");
  }
  return reinterpret_cast<Primitive::Function>(entry);
}

}  // namespace

bool io::hasRoomForC(const State& state) {
  return static_cast<const char*>(__builtin_frame_address(0)) - state.stackLimit > kStackBytesForC;
}

void IoObject_addMethod_(IoObject* object, const char* name, IoCFunction* function, void* data) {
  if (object == nullptr) return;
  IoState& host = *object->owner;
  guarded(host, [&] {
    if (function == nullptr) fail("the C API was given NULL for a function");
    State& state = *host.state;
    auto* primitive = allocate<Primitive>(state, state.shapes.primitive);
    primitive->name = intern(state, requiredText(name));
    primitive->signature = primitive->name->text.data();
    primitive->protoName = IoObject_name(object);
    primitive->eagerCount = Primitive::kAllArguments;
    primitive->function = entryFor(state, function, data);
    IoObject_setSlot_to_(object, name, host.handleFor(primitive));
  });
}

IoObject* IoObject_newWithTag_pointer_(IoObject* proto, const IoTag* tag, void* pointer) {
  if (proto == nullptr) return nullptr;
  IoState& host = *proto->owner;
  return guarded(host, [&] {
    State& state = *host.state;
    const Value parent = host.valueOf(proto);
    if (parent.isNumber() || isForwarder(parent) || tag == nullptr) {
      fail("an object that carries a pointer needs a tag, and an object as its proto");
    }
    auto* carrier = allocate<Carrier>(state, rootShape(state, Carrier::type, *parent.object()));
    carrier->pointer = gcNew<Pointer>(tag, pointer);
    releaseWithState(state, *carrier->pointer);
    onCollected(
        carrier, [](void*, void* data) { static_cast<Pointer*>(data)->release(); },
        carrier->pointer);
    return host.handleFor(carrier);
  });
}

void* IoObject_pointerWithTag_(IoObject* object, const IoTag* tag) {
  adoptThread();
  const auto* carrier = object != nullptr ? peek(object->value).as<Carrier>() : nullptr;
  const bool matches = carrier != nullptr && carrier->pointer->unreleased == tag;
  return matches ? carrier->pointer->address : nullptr;
}
