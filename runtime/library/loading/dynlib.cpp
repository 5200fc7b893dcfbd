// DynLib: calling the functions of a native library, with machine words for arguments.
#include <dlfcn.h>
#include <ffi.h>

#include "runtime/api/foreign.h"
#include "runtime/core/list.h"
#include "runtime/core/module_directory.h"
#include "runtime/eval/proto.h"
#include "runtime/library/loading/addons.h"
#include "runtime/library/system/native.h"

namespace io {
namespace {

struct DynLib : Object {
  static const Type type;

  void* handle = nullptr;
};
const Type DynLib::type{"DynLib", [](State& state, const Object& /*source*/) -> Object* {
                          return allocate<DynLib>(state, nullptr);
                        }};

constexpr size_t kMostArguments = 127;  // the least that C allows
constexpr int kDeepestList = 32;

// Null if the slot is nil or empty.
const char* optionalText(State& state, DynLib& library, std::string_view slot) {
  const Value value = checked(resolve(state, slotValue(state, &library, slot)));
  if (value == state.nil) return nullptr;
  const auto* text = value.as<Sequence>();
  if (text == nullptr) fail({"the ", slot, " of a DynLib must be a Sequence"});
  return text->size != 0 ? cString(text->utf8()) : nullptr;
}

void* functionNamed(const DynLib& library, std::string_view name) {
  if (library.handle == nullptr) fail({"unable to call '", name, "': the DynLib is not open"});
  void* function = dlsym(library.handle, cString(name));
  if (function == nullptr) fail({"Error resolving call '", name, "'."});
  return function;
}

// A mutable sequence is passed as it is, for the function to fill.
void* bufferOf(Sequence& sequence) {
  if (sequence.isImmutable) return terminatedCopy(sequence.utf8());
  if (sequence.encoding != Encoding::Number && !sequence.isByteText()) {
    return terminatedCopy(sequence.utf8());
  }
  sequence.reserveBytes(sequence.sizeInBytes() + 1);
  sequence.data[sequence.sizeInBytes()] = '\0';
  return sequence.data;
}

void* wordFor(State& state, Value value, int depth = 0) {
  value = checked(resolve(state, value));
  if (value.isNumber()) return reinterpret_cast<void*>(wrapToInteger(value.number()));
  if (value == state.nil || value == state.falseValue) return nullptr;
  if (value == state.trueValue) return reinterpret_cast<void*>(1);
  if (auto* sequence = value.as<Sequence>()) return bufferOf(*sequence);
  if (value.as<Block>() != nullptr) fail("a DynLib cannot pass a Block as a C function");
  const auto* list = value.as<List>();
  if (list == nullptr) return IoState::of(state).handleFor(value);
  if (depth == kDeepestList) fail("the List is nested too deeply to pass to C");
  const size_t count = list->size;
  void** words = gcArray<void*>(count + 1);
  for (size_t index = 0; index < count && index < list->size; ++index) {
    words[index] = wordFor(state, list->items[index], depth + 1);
  }
  return words;
}

// Answers nil for ffi_type_void, and otherwise a Number.
Value callWithWords(State& state, void* function, std::span<void*> words, ffi_type& resultType) {
  if (words.size() > kMostArguments) fail("a C function takes at most 127 arguments");
  ffi_type* types[kMostArguments];
  void* addresses[kMostArguments];
  for (size_t index = 0; index < words.size(); ++index) {
    types[index] = &ffi_type_pointer;
    addresses[index] = &words[index];
  }
  ffi_cif signature;
  ffi_prep_cif(&signature, FFI_DEFAULT_ABI, words.size(), &resultType, types);
  return callC(state, [&](IoState&) {
    ffi_sarg result = 0;
    ffi_call(&signature, reinterpret_cast<void (*)()>(function), &result, addresses);
    return &resultType == &ffi_type_void ? state.nil : Value(result);
  });
}

Value callNamed(State& state, const DynLib& library, std::string_view name,
                std::span<const Value> arguments, ffi_type& resultType) {
  void* function = functionNamed(library, name);
  GcVector<void*> words;
  for (const Value argument : arguments) words.push_back(wordFor(state, argument));
  return callWithWords(state, function, words, resultType);
}

// Leaves the library closed if the function is missing or fails.
void runHook(State& state, DynLib& library, std::string_view slot) {
  try {
    if (const char* name = optionalText(state, library, slot)) {
      callNamed(state, library, name, {}, ffi_type_void);
    }
  } catch (...) {
    library.handle = nullptr;
    throw;
  }
}

void open(State& state, DynLib& library) {
  if (library.handle != nullptr) return;
  const char* path = optionalText(state, library, "path");
  if (path == nullptr) fail("a DynLib needs a path before it is opened");
  library.handle = openModule(path, Binding::Now);
  if (library.handle == nullptr) fail({"Error loading object '", path, "': '", dlerror(), "'"});
  runHook(state, library, "initFuncName");
}

void defineCalls(Proto& proto) {
  proto.define("call(name, arguments...)",
               "Calls a C function and returns its result, a pointer or long, as a Number. A "
               "Number is passed as an integer, nil as NULL, a Sequence as a pointer to its items, "
               "a List as an array that ends in NULL, and another object as an IoObject pointer.",
               [](State& state, DynLib& self, std::string_view name, Rest arguments) {
                 return callNamed(state, self, name, arguments, ffi_type_slong);
               });
  proto.define("intCall(name, arguments...)", "The same for a function that returns an int.",
               [](State& state, DynLib& self, std::string_view name, Rest arguments) {
                 return callNamed(state, self, name, arguments, ffi_type_sint);
               });
  proto.define("voidCall(name, arguments...)", "The same, but returns nil.",
               [](State& state, DynLib& self, std::string_view name, Rest arguments) {
                 return callNamed(state, self, name, arguments, ffi_type_void);
               });
  proto.define("callPluginInit(name)",
               "Calls `int name(IoState*, IoObject* lobby)` and returns its result.",
               [](State& state, DynLib& self, std::string_view name) {
                 IoState& host = IoState::of(state);
                 void* words[] = {&host, host.handleFor(state.lobby)};
                 return callWithWords(state, functionNamed(self, name), words, ffi_type_sint);
               });
  proto.define("forwardToCall", nullptr, [](Invocation& call, DynLib& self, Rest arguments) {
    return callNamed(call.state, self, call.message->name->text, arguments, ffi_type_slong);
  });
  proto.defineMethod("init", nullptr, R"io(self forward := self getSlot("forwardToCall"); self)io");
}

}  // namespace

void installDynLib(State& state) {
  Proto proto = Proto::ofType<DynLib>(state, "DynLib");
  proto.describe(
      "A native library. A clone treats a message that it lacks as a `call` of that name. Nothing "
      "can check a C function's arguments, and wrong ones may crash the process.");
  proto.defineProperty("path", "The library's path, or a name for the system to find.", state.nil);
  proto.defineProperty("initFuncName", "The function that `open` calls, or nil.", state.nil);
  proto.defineProperty("freeFuncName", "The function that `close` calls, or nil.", state.nil);
  proto.define("open", "Loads the library and returns self.",
               [](State& state, DynLib& self) { open(state, self); });
  proto.define("isOpen", "Whether it is open.",
               [](DynLib& self) { return self.handle != nullptr; });
  proto.define(
      "close",
      "Closes it and returns self. Its code stays in memory, since slots may still use it.",
      [](State& state, DynLib& self) {
        if (self.handle != nullptr) runHook(state, self, "freeFuncName");
        self.handle = nullptr;
      });
  defineCalls(proto);
}

}  // namespace io
