// A State is one Io world. States share nothing, and each runs on one thread at a time.
#pragma once

#include <span>
#include <string_view>

#include "runtime/core/heap_limit.h"
#include "runtime/core/object.h"
#include "runtime/core/watch.h"

namespace io {

struct Block;
struct CallOrigin;
struct FrameLink;
class LookupCache;
struct Message;
struct SymbolTable;

// Why the evaluation that answered Value::stop() ended.
enum class Stop : uint8_t {
  None,
  Return,
  Break,
  Continue,
  Exception,
  Unwind,  // System exit, a continuation or a spent limit: only its own handler consumes it
};

// Runs a block. arguments holds one value per parameter.
using Entry = Value (*)(State& state, Block* block, const CallOrigin* origin, Value target,
                        const Value* arguments);

// How code runs. The tree evaluator fills this in, and a faster tier replaces it.
struct Tier {
  Entry entry;
  Value (*evaluate)(State& state, Message* chain, Value target, Value context);
  void (*install)(State& another) = nullptr;  // gives a fresh state the same tier
};

struct TraceEntry {
  Value target;
  Message* message;
};

// Each type of extension has one, in every state.
size_t newExtensionIndex();

struct State {
  // A state lives from createState(), in library.h, until this, wherever its pointer is kept.
  static void destroy(State* state);

  [[nodiscard]] Value boolean(bool condition) const { return condition ? trueValue : falseValue; }
  [[nodiscard]] Shape* shapeOf(Value value) const {
    return value.isNumber() ? shapes.number : value.object()->shape;
  }

  // Makes a stop pending and answers Value::stop().
  Value stopWith(Stop reason, Value value) {
    stop = reason;
    stopValue = value;
    return Value::stop();
  }
  // Consumes the pending stop and answers its value.
  Value takeStop() {
    stop = Stop::None;
    return std::exchange(stopValue, Value());
  }
  [[nodiscard]] bool isUnwinding() const { return stop >= Stop::Exception; }

  // After a change that any lookup may depend on.
  void changeEverything();

  // Writes to outputSink if there is one, else to C's stdout. Fails if the write does.
  void write(std::string_view bytes);

  // This state's one T, made on first use in collected memory. For a library's own data.
  template <class T>
  T& extension() {
    static const size_t index = newExtensionIndex();
    if (index < extensions.size() && extensions[index] != nullptr)
      return *static_cast<T*>(extensions[index]);
    T* data = gcNew<T>();
    if (index >= extensions.size()) extensions.resize(index + 1);
    extensions[index] = data;
    return *data;
  }

  // A coroutine switch saves and restores these three.
  FrameLink* frame = nullptr;
  const char* stackLimit = nullptr;  // an activation below this moves to a new stack segment
  Object* coroutine = nullptr;

  Value nil;
  Value trueValue;
  Value falseValue;
  Value lobby;

  Stop stop = Stop::None;
  Value stopValue;
  // The activations that the pending exception has left so far, innermost first.
  GcVector<TraceEntry>* trace = nullptr;

  Tier tier{};
  Heap heap;

  struct {
    Object *object, *core, *locals, *number, *sequence, *list, *map, *message, *block, *call,
        *primitive, *exception;
  } protos{};
  // Of the plain clones of those protos.
  struct {
    Shape *object, *number, *sequence, *list, *map, *message, *block, *method, *call, *primitive,
        *forwarder;
  } shapes{};
  struct {
    Symbol *empty, *terminator, *self, *call, *forward, *type, *init, *activate, *asBoolean,
        *isTrue, *asString, *print, *setSlot, *updateSlot, *unnamed, *equals;
  } names{};

  void (*outputSink)(State& state, std::string_view bytes) = nullptr;
  // Waits until the pending forwarder has its value. Answers a stop, or anything else for success.
  Value (*awaitForwarder)(State& state, Forwarder& pending) = nullptr;
  // Consumes the pending exception as `try` does, and answers it.
  Value (*catchException)(State& state) = nullptr;
  // The innermost frame of a suspended coroutine, or null.
  FrameLink* (*framesOf)(Object& coroutine) = nullptr;
  // Called before each send, likewise. Set it with observeSends().
  Value (*sendObserver)(State& state, Message* message, Value target, Value context) = nullptr;

  // A signal handler or another thread sets this. Every loop in every tier soon calls
  // serveInterrupt(), where Io code may run.
  volatile bool interruptRequested = false;
  bool isOutOfMemory = false;                    // the reason for such a request
  Value (*onInterrupt)(State& state) = nullptr;  // answers a stop, or anything else to go on
  Value serveInterrupt() {
    interruptRequested = false;
    if (isOutOfMemory) return raiseOutOfMemory(*this);
    return onInterrupt != nullptr ? onInterrupt(*this) : nil;
  }

  Watch everything;
  Watch activation;
  uint32_t activationChanges = 0;
  bool inlineProtoChanged = false;
  uint64_t lookups = 0;
  LookupCache* lookupCache = nullptr;  // null during start-up
  // Whether every Locals must know its sender for good; see frame.h.
  bool keepsSenders = false;

  SymbolTable* symbols = nullptr;
  GcVector<void*> extensions;
  GcVector<void (*)(State&)> onDestroy;  // run last to first
};

}  // namespace io
