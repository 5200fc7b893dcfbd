#include "interp/tier.h"

#include "interp/compiler.h"
#include "interp/interpreter.h"
#include "interp/variables.h"
#include "runtime/core/stack.h"

namespace io {
namespace {

// Code whose Locals keep being reshaped is better off with real ones from the start.
constexpr uint32_t kMostSurprises = 8;
constexpr uint8_t kNeverCompile = UINT8_MAX;

size_t slotFor(Chunk::Kind kind) {
  return static_cast<size_t>(kind) - static_cast<size_t>(Chunk::Kind::Chain);
}

// Not enterInTree itself, which would take the method for one that has yet to meet this tier.
Value enterWithRealLocals(State& state, Block* block, const CallOrigin* origin, Value target,
                          const Value* arguments) {
  return withStack(state, [&] { return enterInTree(state, block, origin, target, arguments); });
}

// The start value of a `reduce` is evaluated already.
Value collectInTree(State& state, Message* message, Value builtin, Value list, Value start,
                    Value caller) {
  if (intrinsicOf(builtin) == Intrinsic::Reduce && message->arguments.size() > 3) {
    message = copyAlone(state, *message);
    message->arguments[3] = makeLiteral(state, start);
  }
  return activate(state, builtin, list, {message, Value(), caller});
}

// Runs statements that seldom run as trees, but compiles each one that loops.
Value runColdChain(State& state, Message* chain, Chunk::Kind kind, Value target, Value context) {
  Value result = target;
  for (Message* statement = chain; statement != nullptr && !result.isStop();) {
    if (statement->name == state.names.terminator) {
      statement = statement->next;
      continue;
    }
    Message* last = statement;
    for (size_t count = 0; last->next != nullptr && last->name != state.names.terminator; ++count) {
      if (count == UINT16_MAX) return walkChain(state, statement, target, target, context);
      last = last->next;
    }
    Message* const end = last->next;
    Chunk* chunk = state.sendObserver == nullptr && mayLoop(state, statement, end)
                       ? compileChain(state, statement, kind, end)
                       : nullptr;
    if (chunk != nullptr) {
      chunk->isStatement = true;
      chunk->rest = end;
      result = runChunk(state, *chunk, target, context);
      statement = chunk->rest;
    } else {
      result = walkStatement(state, statement, target, target, context);
    }
  }
  return result;
}

Value evaluateInBytecode(State& state, Message* chain, Value target, Value context) {
  return runChain(state, chain,
                  target == context ? Chunk::Kind::Chain : Chunk::Kind::ChainWithTarget, target,
                  context);
}

Value compileAndRunChain(State& state, Message* chain, Chunk::Kind kind, Value target,
                         Value context) {
  Chunk* chunk = nullptr;
  const bool isWarm = chain->runs >= state.extension<Interpreter>().runsBeforeCompiling;
  if (!isWarm) {
    ++chain->runs;
  } else if (state.sendObserver == nullptr && chain->runs != kNeverCompile) {
    chunk = compileChain(state, chain, kind);
    if (chunk == nullptr) chain->runs = kNeverCompile;
  }
  if (chunk != nullptr) {
    if (chain->compiled == nullptr) chain->compiled = gcNew<MessageCode>();
    chain->compiled->chunks[slotFor(kind)] = chunk;
    return runChunk(state, *chunk, target, context);
  }
  if (kind == Chunk::Kind::Message) return perform(state, chain, target, context);
  return runColdChain(state, chain, kind, target, context);
}

}  // namespace

Interpreter& installInterpreter(State& state) {
  auto& interpreter = state.extension<Interpreter>();

  interpreter.endMarker = gcNew<CacheEntry>();
  state.tier = {compileAndEnter, evaluateInBytecode,
                [](State& another) { installInterpreter(another); }};
  return interpreter;
}

Value compileAndEnter(State& state, Block* block, const CallOrigin* origin, Value target,
                      const Value* arguments) {
  return withStack(state, [&] {
    if (state.sendObserver != nullptr) return enterInTree(state, block, origin, target, arguments);
    Code& code = *block->code;
    if (code.compiled == nullptr) code.compiled = gcNew<MethodCode>();
    if (code.compiled->surprises < kMostSurprises)
      code.compiled->chunk = compileMethod(state, code, origin->message->name, target);
    code.entry = code.compiled->chunk != nullptr ? interpret : enterWithRealLocals;
    return code.entry(state, block, origin, target, arguments);
  });
}

Chunk* existingChunk(const Message& chain, Chunk::Kind kind) {
  Chunk* chunk = chain.compiled != nullptr ? chain.compiled->chunks[slotFor(kind)] : nullptr;
  return chunk != nullptr && !chunk->isInvalid ? chunk : nullptr;
}

Value runChain(State& state, Message* chain, Chunk::Kind kind, Value target, Value context) {
  if (Chunk* chunk = existingChunk(*chain, kind)) return runChunk(state, *chunk, target, context);
  return withStack(state, [&] { return compileAndRunChain(state, chain, kind, target, context); });
}

Value walkStatement(State& state, Message*& message, Value current, Value target, Value context) {
  for (; message != nullptr && message->name != state.names.terminator && !current.isStop();
       message = message->next) {
    if (state.sendObserver != nullptr) {
      return walkChain(state, std::exchange(message, nullptr), current, target, context);
    }
    current = message->cachedResult.isSet() ? message->cachedResult
                                            : perform(state, message, current, context);
  }
  return current;
}

Value enterAfresh(State& state, Chunk& chunk, Block* block, const CallOrigin* origin, Value target,
                  const Value* arguments) {
  if (block != nullptr) return block->code->entry(state, block, origin, target, arguments);
  if (chunk.kind != Chunk::Kind::Collection)
    return runChain(state, chunk.source, chunk.kind, target, arguments[0]);
  return collectInTree(state, chunk.source, chunk.collectionPrimitive, arguments[0], arguments[1],
                       target);
}

Value runCollect(State& state, Site& collect, Value list, Value start) {
  const Value caller = contextOf(state, state.frame);
  Chunk*& chunk = collect.collector;
  if (chunk == nullptr ? !collect.profile.tookSlowPath : chunk->isInvalid) {
    const uint8_t versions = chunk != nullptr ? chunk->earlierVersions + 1 : 0;
    chunk = versions < kMostSurprises && state.sendObserver == nullptr
                ? compileCollection(state, collect.message, *collect.constant.as<Primitive>())
                : nullptr;
    if (chunk != nullptr) chunk->earlierVersions = versions;
    collect.profile.tookSlowPath = chunk == nullptr;
  }
  if (chunk != nullptr) return runCollection(state, *chunk, caller, list, start);
  return collectInTree(state, collect.message, collect.constant, list, start, caller);
}

}  // namespace io
