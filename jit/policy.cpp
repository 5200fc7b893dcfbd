// The interpreter ticks every thousand calls or passes, so ticks sample where its time goes. When
// the compiler is idle, the next hot tick picks a unit: the code that ticked or, better, the caller
// that would inline it. Code that leaves too often keeps running until its replacement is ready.
#include "jit/policy.h"

#include <unistd.h>

#include <algorithm>

#include "interp/tier.h"
#include "jit/builder/builder.h"
#include "jit/builder/inlining.h"
#include "jit/compiler_thread.h"
#include "jit/deoptimization.h"
#include "jit/observer.h"
#include "jit/report.h"
#include "runtime/core/module_directory.h"

namespace io {
namespace {

using ir::Reason;

struct Thresholds {
  uint32_t tickMask;
  // From the first tick. Merely having loaded LLVM costs a process milliseconds when it ends.
  // The quick back end waits only a small part of this.
  double millisecondsBeforeLoading;
  uint32_t ticksBeforeCompiling;
  uint32_t ticksPerProfile;
  uint32_t ticksInLongLoop;  // which then gets code of its own, though the code around it has some
  uint32_t runsOfWarmCaller;
  uint32_t failuresBeforeRecompiling;
  uint32_t mostCompilations;
};
constexpr Thresholds kNormal{1023, 30, 4, 2, 64, 2, 12, 24};
constexpr Thresholds kStress{3, 0, 1, 1, 2, 6, 2, 4};

constexpr uint32_t kFailuresBeforeRetiring = 500;
constexpr size_t kMostInstructionsClimbed = 500;
constexpr uint32_t kMostActivationChanges = 16;

// Makes the next compilation of the site that a guard blames assume less. The profile learns the
// rest.
void noteFailure(Site& site, Reason reason) {
  uint8_t& failures = failuresAt(site);
  switch (reason) {
    case Reason::Integer: {
      // The first time, it may only have outgrown 32 bits.
      const bool mayFit =
          (failures & kFailedOnce) == 0 &&
          (site.profile.kinds() & (kLargeInteger | kFraction | kNegative)) == kLargeInteger;
      failures |= mayFit ? kFailedOnce : kIntegersFailed;
      return;
    }
    case Reason::Hoisted: failures |= kHoistingFailed; return;
    case Reason::Bounds:
    case Reason::Items: site.profile.missedInlineCase = true; return;
    case Reason::Declined: site.profile.missedInlineCase = site.profile.wasDeclined = true; return;
    case Reason::Stop: failures |= kStoppedBefore; return;
    case Reason::SenderWanted: site.profile.neededSender = true; return;
    case Reason::Unreached:
      if ((std::exchange(failures, failures | kWasUnreached) & kWasUnreached) == 0) return;
      break;
    default: break;
  }
  failures |= (failures & kGivenUp) != 0       ? kGivenUpOnCallees
              : (failures & kFailedTwice) != 0 ? kGivenUp
              : (failures & kFailedOnce) != 0  ? kFailedTwice
                                               : kFailedOnce;
}

bool isObserved(State& state) { return state.extension<JitObserver>().onCompiled != nullptr; }

// Through which a unit that is no loop is called.
Entry& entryCellOf(const Unit& unit) {
  return unit.chunk->code != nullptr ? unit.chunk->code->entry : unit.chunk->compiledEntry;
}

std::string backendPath() { return std::string(moduleDirectory()) + "/libio_jit_llvm.so"; }

// Makes the next pass tick.
void arm(const Unit& loop) { loop.backEdge->profile.passes |= loop.chunk->tickMask; }

class Jit final : public HotCodeListener {
public:
  void install(State& state, const JitOptions& options) {
    options_ = options;
    limits_ = options.stress ? kStress : kNormal;
    random_ = options.stressSeed;

    auto& interpreter = state.extension<Interpreter>();
    interpreter.listener = this;
    interpreter.tickMask = limits_.tickMask;
    if (options.stress) interpreter.runsBeforeCompiling = 0;
    state.onDestroy.push_back([](State& dying) {
      auto& compiler = dying.extension<Jit>().compiler_;
      if (compiler != nullptr) std::exchange(compiler, nullptr)->stop();
    });
  }

  void onCallTick(State& state, Chunk& chunk, Frame& frame) override {
    Unit& unit = historyOf(chunk).entry;
    if (tick(state, unit) && unit.code == nullptr) compileBest(state, frame, unit);
  }

  Resumption onLoopTick(State& state, Chunk& chunk, Frame& frame, Site& backEdge) override {
    Unit& unit = loopUnit(chunk, frame, backEdge);
    if (tick(state, unit) && unit.code == nullptr) {
      Unit& outer = unitAround(chunk, frame, &backEdge);
      if (outer.code != nullptr && outer.isLoop()) arm(outer);
      if (outer.code == nullptr && outer.compilations < limits_.mostCompilations) {
        compileBest(state, frame, outer);
      } else if (unit.ticks >= limits_.ticksInLongLoop) {
        compile(state, unit);
      }
    }
    LoopEntry entry{&frame, {Resumption::Kind::Before, backEdge.jump, Value()}};
    if (unit.code != nullptr && !chunk.isInvalid) enterLoop(state, unit, entry);
    return entry.resumption;
  }

  void noteExit(State& state, CompiledCode& code, ExitPoint exit, uint32_t& count,
                const FrameState& frames) {
    if (exit.reason == Reason::Interrupt) {
      if (const auto observe = state.extension<JitObserver>().onInterrupted) observe(state);
    }
    if (exit.reason == Reason::Finished || exit.reason == Reason::Interrupt) return;
    ++count;
    if (options_.stats) report_.noteExit(code, exit, count == 1);
    if (exit.reason == Reason::Stress || exit.reason == Reason::Invalidated) return;
    // Compiling again helps only if the code can then deal with the stop, so it is tried once.
    if (exit.reason == Reason::Stop && (state.stop == Stop::None || state.stop == Stop::Unwind ||
                                        hasFailed(*exit.site, kStoppedBefore)))
      return;
    if (exit.reason == Reason::Stop) exit.site->profile.noteStop(state.stop);

    if (count <= limits_.failuresBeforeRecompiling) {
      for (const InlinedFrame& frame : frames.frames) frame.chunk->profileRuns(2);
    }
    if (count == limits_.failuresBeforeRecompiling) {
      // Having Locals did not help, so the callee takes the frames themselves, as callcc does.
      const bool wantsFrames = exit.reason == Reason::SenderWanted &&
                               frames.innermostContext().kind == Source::Kind::Word &&
                               exit.site->profile.neededSender;
      noteFailure(*exit.site, exit.reason);
      Unit& unit = *code.unit;
      if (wantsFrames) refuse(unit, "a callee takes its frames, as callcc does");
      if (unit.code == &code && !std::exchange(unit.isStale, true)) stale_.push_back(&unit);
    }
    // Leaving costs more than interpreting, so the old code does not wait for long.
    if (count == kFailuresBeforeRetiring) code.retire();
    if (count >= limits_.failuresBeforeRecompiling) serveCompiler(state);
  }

  void reportTotals() const {
    if (options_.stats) report_.printSummary();
  }

private:
  static Unit& loopUnit(Chunk& chunk, const Frame& frame, Site& backEdge) {
    ChunkHistory& history = historyOf(chunk);
    Unit* found = nullptr;
    for (Unit* unit : history.loops) {
      if (unit->backEdge == &backEdge &&
          (unit->message == nullptr || unit->message == frame.origin->message)) {
        found = unit;
      }
    }
    if (found == nullptr) {
      constexpr size_t kMostSpecializedLoops = 16;
      found = history.loops.emplace_back(gcNew<Unit>(&chunk, &backEdge));
      if (history.loops.size() < kMostSpecializedLoops && chunk.code != nullptr &&
          usesCall(chunk)) {
        found->message = frame.origin->message;
      }
    }
    if (chunk.layout != nullptr && frame.context.isSet() && found->code == nullptr)
      found->wantsLocals = true;
    return *found;
  }

  // The largest unit around the instruction that has been repeated, and so will be entered again.
  // A method that evaluates its caller's code is no good alone. Its entry, if there is nothing.
  Unit& unitAround(Chunk& chunk, const Frame& frame, const Site* place) const {
    Unit* unit = &historyOf(chunk).entry;
    if (place == nullptr || (chunk.calls > limits_.runsOfWarmCaller * 4 && !usesCall(chunk)))
      return *unit;
    for (Site& each : chunk.sites) {
      if (&each >= place && each.isBackEdge() && each.jump <= place &&
          (&each == place || each.profile.passes >= limits_.runsOfWarmCaller)) {
        unit = &loopUnit(chunk, frame, each);
      }
    }
    return *unit;
  }

  // The instruction of caller that started the frame, as far as can be told.
  static const Site* siteOf(const Frame& frame, const Chunk& caller) {
    const Site* site = nullptr;
    for (const Site& each : caller.sites) {
      if (frame.origin != nullptr
              ? each.message == frame.origin->message
              : each.region != nullptr && each.region->isLoop() && each.message != nullptr) {
        site = &each;
      }
    }
    return site;
  }

  void compileBest(State& state, Frame& frame, Unit& own) {
    Unit* best = &own;
    size_t size = own.chunk->sites.size();
    for (Frame* callee = &frame;
         callee->parent != nullptr && callee->parent->descriptor->inflate == nullptr;) {
      auto& caller = static_cast<Frame&>(*callee->parent);
      auto& chunk = const_cast<Chunk&>(static_cast<const Chunk&>(*caller.descriptor));
      // A primitive stands between them, or the callee is too rarely called to matter.
      const auto& calleeChunk = static_cast<const Chunk&>(*callee->descriptor);
      const bool isDirect =
          callee->origin != nullptr
              ? !callee->origin->sender.isSet() || calleeChunk.kind == Chunk::Kind::Collection
              : usesCall(chunk);
      size += chunk.sites.size();
      if (!isDirect || chunk.isInvalid || size > kMostInstructionsClimbed ||
          &chunk == best->chunk || calleeChunk.calls <= limits_.runsOfWarmCaller ||
          !isWorthInlining(calleeChunk)) {
        break;
      }
      Unit& unit = unitAround(chunk, caller, siteOf(*callee, chunk));
      if (unit.compilations != 0 && (unit.code != nullptr || unit.ticks == 0)) break;
      if (!unit.isLoop() && chunk.calls <= limits_.runsOfWarmCaller) break;
      if (unit.isLoop() || !usesCall(chunk)) best = &unit;
      callee = &caller;
    }
    compile(state, *best);
  }

  void refuse(Unit& unit, const char* reason) const {
    unit.compilations = limits_.mostCompilations;
    unit.refusal = reason;
  }

  bool isTimeToStart(State& state, uint32_t ticks) {
    constexpr uint64_t kTicksBetweenLooks = 32;  // reading the clock is a system call
    ticksSinceLook_ += ticks;
    if (firstTickTime_ != 0 && ticksSinceLook_ < kTicksBetweenLooks) return false;
    ticksSinceLook_ = 0;
    const double now = threadMilliseconds();
    if (firstTickTime_ == 0) firstTickTime_ = now;
    const bool isQuick = usesQuickBackend(options_, isObserved(state));
    return now - firstTickTime_ >= limits_.millisecondsBeforeLoading / (isQuick ? 15 : 1);
  }

  // Answers whether the unit is hot and the compiler is free.
  bool tick(State& state, Unit& unit) {
    Chunk& chunk = *unit.chunk;
    if (chunk.profileBudget <= 0 && unit.ticks % limits_.ticksPerProfile == 0) chunk.profileRuns(2);
    const uint32_t weight = 1 + std::exchange(chunk.extraTicks, 0);
    unit.ticks += weight;

    if (options_.stats) report_.noteTicks(unit, weight);
    if (compiler_ == nullptr && isTimeToStart(state, weight)) {
      compiler_ = CompilerThread::start(options_, backendPath(), isObserved(state));
      if (options_.stress) compiler_->waitUntilIdle();
    }
    // Code that keeps being thrown away waits longer each time.
    return serveCompiler(state) && unit.ticks >= limits_.ticksBeforeCompiling
                                                     << std::min(unit.compilations, 12U);
  }

  // Takes finished code and hands over stale code. Answers whether the compiler is still free.
  bool serveCompiler(State& state) {
    if (compiler_ == nullptr || !compiler_->isIdle() || !compiler_->isUsable()) return false;
    if (inProgress_ != nullptr) finish(*std::exchange(inProgress_, nullptr));
    while (!stale_.empty() && inProgress_ == nullptr) {
      Unit& unit = *stale_.back();
      stale_.pop_back();
      if (unit.compilations >= limits_.mostCompilations || unit.chunk->isInvalid) {
        unit.isStale = false;
        if (unit.code != nullptr) unit.code->retire();
      } else {
        compile(state, unit);
      }
    }
    return inProgress_ == nullptr;
  }

  void compile(State& state, Unit& unit) {
    if (unit.chunk->isInvalid || unit.compilations >= limits_.mostCompilations) return;
    const double start = threadMilliseconds();
    ++unit.compilations;
    unit.ticks = 0;
    const BuildOptions options{
        state.activationChanges < kMostActivationChanges + activationChangesAtStart(state),
        options_.stress ? &random_ : nullptr};
    CompiledCode* code = buildCode(state, unit, options);
    if (code == nullptr) return refuse(unit, "it is too large");
    if (unit.compilations == limits_.mostCompilations) refuse(unit, "its assumptions kept failing");
    onCollected(
        code,
        [](void* dead, void* data) {
          const std::unique_ptr<std::shared_ptr<CompilerThread>> compiler(
              static_cast<std::shared_ptr<CompilerThread>*>(data));
          (*compiler)->discard(static_cast<CompiledCode*>(dead)->compilation);
        },
        new std::shared_ptr(compiler_));
    code->compilation->milliseconds = threadMilliseconds() - start;
    if (!unit.isLoop())
      code->compilation->entryCell = reinterpret_cast<uintptr_t>(&entryCellOf(unit));
    compiler_->compile(*code->compilation, code->descriptors.data());
    inProgress_ = code;
    if (!options_.stress) return;
    compiler_->waitUntilIdle();
    finish(*std::exchange(inProgress_, nullptr));
  }

  // What a program does while it sets itself up says nothing about its hot code.
  uint32_t activationChangesAtStart(const State& state) {
    if (!hasCompiled_) firstActivationChanges_ = state.activationChanges;
    return firstActivationChanges_;
  }

  void finish(CompiledCode& code) {
    const Compilation& compilation = *code.compilation;
    Unit& unit = *code.unit;
    hasCompiled_ = true;
    if (options_.stats) report_.noteCompiled(unit, compilation);
    unit.isStale = false;
    if (unit.code != nullptr) unit.code->retire();
    if (code.isInvalid != 0 || compilation.entry == nullptr) return;
    const size_t counters = compilation.states.exits.size() + compilation.states.states.size();
    code.exitCounts = {gcArray<uint32_t>(counters), counters};
    std::fill_n(code.exitCounts.data(), counters, 0);
    for (size_t index = 0; index < code.descriptors.size(); ++index) {
      const FrameState& frames = compilation.states.states[index];
      if (!frames.values.empty() && frames.innermostContext().kind == Source::Kind::Word)
        code.descriptors[index].contextCell = frames.innermostContext().payload;
    }
    unit.code = &code;
    if (const auto observe = code.state->extension<JitObserver>().onCompiled)
      observe(*code.state, code);
    if (unit.isLoop()) return arm(unit);
    entryCellOf(unit) = reinterpret_cast<Entry>(compilation.entry);
  }

  void enterLoop(State& state, Unit& unit, LoopEntry& entry) {
    Frame& frame = *entry.frame;
    const CompiledCode& code = *unit.code;
    if (unit.chunk->layout != nullptr && frame.context.isSet() && !code.needsLocals) {
      unit.wantsLocals = true;
      if (!std::exchange(unit.isStale, true)) stale_.push_back(&unit);
      return;
    }
    if (code.needsLocals) contextOf(state, &frame);
    state.frame = frame.parent;
    reinterpret_cast<Entry>(code.compilation->entry)(state, reinterpret_cast<Block*>(&entry),
                                                     nullptr, Value(), nullptr);
    state.frame = &frame;
    arm(unit);
  }

  JitOptions options_;
  Thresholds limits_{};
  std::shared_ptr<CompilerThread> compiler_;
  CompiledCode* inProgress_ = nullptr;
  GcVector<Unit*> stale_;

  uint64_t random_ = 0;
  uint64_t ticksSinceLook_ = 0;
  double firstTickTime_ = 0;
  uint32_t firstActivationChanges_ = 0;
  bool hasCompiled_ = false;
  JitReport report_;
};

// A Sandbox compiles as its host does, but reports nothing.
template <bool kIsStressed, uint64_t kSeed>
void installInSandbox(State& guest) {
  installInterpreter(guest);
  installJit(guest, {.stress = kIsStressed, .stressSeed = kSeed});
}

}  // namespace

void installJit(State& state, const JitOptions& options) {
  if (access(backendPath().c_str(), F_OK) != 0) {
    std::fputs("io: the JIT is not installed; interpreting\n", stderr);
    return;
  }
  state.extension<Jit>().install(state, options);
  state.tier.install = !options.stress               ? installInSandbox<false, 1>
                       : options.stressSeed % 4 == 1 ? installInSandbox<true, 1>
                                                     : installInSandbox<true, 2>;
}

void reportJitTotals(State& state) { state.extension<Jit>().reportTotals(); }

void noteExit(State& state, CompiledCode& code, ExitPoint exit, uint32_t& count,
              const FrameState& frames) {
  state.extension<Jit>().noteExit(state, code, exit, count, frames);
}

}  // namespace io
