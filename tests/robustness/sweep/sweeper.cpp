// Random arguments seldom get past a slot's first check. So most calls are a variation of one that
// gave a result, with one part changed.
#include "tests/robustness/sweep/sweeper.h"

#include <sys/time.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <optional>
#include <random>

#include "jit/observer.h"
#include "runtime/core/slots.h"
#include "tests/robustness/sweep/world.h"

namespace sweep {
namespace {

using io::Value;

constexpr size_t kFewestPrimitives = 900;

// The receiver, then the arguments.
using Call = Lines;

std::string joined(std::span<const std::string> parts) {
  std::string text;
  for (const std::string& part : parts) text += (text.empty() ? "" : ", ") + part;
  return text;
}

void interruptEvery(suseconds_t microseconds) {
  const itimerval timer{{0, microseconds}, {0, microseconds}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

class Sweeper {
public:
  Sweeper(const Plan& plan, const Settings& settings, Progress& progress)
      : plan_(plan), settings_(settings), progress_(progress) {}

  void sweepAll() {
    World first(plan_, settings_.tiers);
    const std::vector<Slot> slots = first.findSlots();
    progress_.primitives = std::ranges::count_if(slots, &Slot::isPrimitive);
    progress_.methods = slots.size() - progress_.primitives;
    if (progress_.primitives < kFewestPrimitives) throw std::runtime_error("too few primitives");

    io::GcVector<Value> values;
    Lines samples;
    for (const Lines* group : {&plan_.numbers, &plan_.texts, &plan_.objects}) {
      samples.insert(samples.end(), group->begin(), group->end());
    }
    for (const std::string& sample : samples) {
      announce(sample);
      values.push_back(first.run(sample));
      if (values.back().isStop()) throw std::runtime_error("a sample raises: " + sample);
    }

    progress_.hasStarted = true;
    for (; progress_.slot < slots.size(); ++progress_.slot) {
      slot_ = slots[progress_.slot];
      if (!slot_.title().starts_with(settings_.only)) continue;
      heirs_.clear();
      const Value holder = first.holderOf(slot_.holder);
      for (size_t i = 0; i < samples.size(); ++i) {
        if (inheritsFrom(first.state, values[i], holder)) heirs_.push_back(samples[i]);
      }
      sweepSlot();
    }
  }

private:
  void sweepSlot() {
    random_.seed(settings_.seed << 32 | progress_.slot);
    isEndless_ = std::ranges::count(plan_.endless, slot_.title()) != 0;
    accepted_.clear();
    renewWorld();
    findWorkingCalls();
    const size_t count = settings_.callsPerSlot * (1 + std::min<size_t>(slot_.arity, 3)) / 2;
    for (size_t i = 0; i < count; ++i) {
      const Call call = accepted_.empty() || oneIn(4) ? newCall() : variedCall();
      if (make(call)) accepted_.push_back(call);
    }
    if (!accepted_.empty()) ++progress_.working;
    makeFixedCalls();
    // Last, because it may change what every other receiver inherits.
    for (size_t i = 0; i < 1 + count / 16; ++i) {
      Call call = accepted_.empty() || oneIn(2) ? newCall() : pick(accepted_);
      call[0] = holderSample();
      make(call);
    }
  }

  void findWorkingCalls() {
    constexpr size_t kWanted = 3;
    const size_t attempts = slot_.arity == 0 ? 20 : 150 * std::min<size_t>(slot_.arity, 2);
    for (size_t i = 0; i < attempts && accepted_.size() < kWanted; ++i) {
      Call call{heirs_.empty() ? holderSample() + " clone" : pick(heirs_)};
      const size_t count = oneIn(8) ? random_() % (slot_.arity + 1) : slot_.arity;
      const bool takesNumbers = oneIn(4);
      while (call.size() <= count) {
        call.push_back(takesNumbers ? std::to_string(random_() % 3) : pick(plan_.plain));
      }
      if (make(call)) accepted_.push_back(call);
    }
  }

  // Too few arguments, and each of the plan's fixed samples in each place.
  void makeFixedCalls() {
    for (size_t place = 0; place <= slot_.arity; ++place) {
      Call call = accepted_.empty() ? newCall() : pick(accepted_);
      while (call.size() <= slot_.arity) call.push_back(anyArgument());
      if (place > 0) make(Call(call.begin(), call.begin() + static_cast<ptrdiff_t>(place)));
      for (const std::string& sample : plan_.always) {
        call[place] = sample;
        make(call);
      }
    }
  }

  bool oneIn(size_t count) { return random_() % count == 0; }

  template <class T>
  const T& pick(const std::vector<T>& items) {
    return items[random_() % items.size()];
  }

  // CFunction would run if it were named.
  [[nodiscard]] std::string holderSample() const {
    return slot_.holder.size() == 1 ? "getSlot(\"" + slot_.holder[0] + "\")" : slot_.holderCode();
  }

  std::string anyValue() {
    return pick(oneIn(3) ? plan_.numbers : oneIn(2) ? plan_.texts : plan_.objects);
  }

  std::string anyArgument() { return oneIn(6) ? pick(plan_.code) : anyValue(); }

  // A method on a stranger would use the stranger's slots, such as the path "/" of a URL.
  std::string anyReceiver() {
    if (oneIn(6)) return slot_.isPrimitive ? anyValue() : pick(plan_.numbers);
    return heirs_.empty() || oneIn(8) ? holderSample() + " clone" : pick(heirs_);
  }

  Call newCall() {
    Call call{anyReceiver()};
    const size_t count = oneIn(4) ? random_() % (slot_.arity + 2) : slot_.arity;
    while (call.size() <= count) call.push_back(anyArgument());
    return call;
  }

  Call variedCall() {
    Call call = pick(accepted_);
    const size_t place = random_() % (std::max(call.size() - 1, slot_.arity) + 1);
    if (place >= call.size()) {
      call.push_back(anyArgument());
    } else if (place == 0) {
      call[0] = anyReceiver();
    } else {
      const bool wasNumber = std::ranges::count(plan_.numbers, call[place]) != 0;
      call[place] = wasNumber && oneIn(2) ? pick(plan_.numbers) : anyArgument();
    }
    return call;
  }

  // Gives every object the slot as `swept`, and the faster tiers call sites that get hot.
  void renewWorld() {
    io::TierOptions tiers = settings_.tiers;
    tiers.stress &= slot_.isInlined;  // compiling is slow, and the other slots are merely called
    world_.emplace(plan_, tiers);
    io::State& state = world_->state;
    const Value callee = slotValue(state, world_->holderOf(slot_.holder), slot_.name);
    setSlot(state, state.protos.object, "swept", callee);
    if (!slot_.isInlined) return;
    state.extension<Progress*>() = &progress_;
    state.extension<io::JitObserver>().onCompiled = [](io::State& own, io::CompiledCode&) {
      ++own.extension<Progress*>()->compilations;
    };
    Lines names;
    for (size_t count = 0; count <= slot_.arity + 1; ++count) {
      world_->run("Object hot" + std::to_string(count) + " := method(r, " + joined(names) +
                  (count == 0 ? "" : ", ") + "r " + slot_.name + "(" + joined(names) + "))");
      names.push_back("a" + std::to_string(count));
    }
  }

  std::string codeOf(const Call& call, Value receiver) {
    const std::string arguments = joined(std::span(call).subspan(1));
    io::State& state = world_->state;
    const auto find = [&](std::string_view name) { return slotValue(state, receiver, name); };
    const bool isHeir = find("swept") == state.nil || find(slot_.name) == find("swept");
    if (isHeir && slot_.isInlined && oneIn(2)) {
      return "hot" + std::to_string(call.size() - 1) + "(r" + (arguments.empty() ? "" : ", ") +
             arguments + ")";
    }
    const std::string code = "getSlot(\"r\") " +
                             (isHeir && !slot_.name.empty() ? slot_.name : "swept") + "(" +
                             arguments + ")";
    return oneIn(2) ? code : "block(" + code + ") call";
  }

  void announce(const std::string& code) {
    std::snprintf(progress_.call, sizeof progress_.call, "%s", code.c_str());
    ++progress_.steps;
  }

  // Answers whether the call gave a result.
  bool make(const Call& call) {
    std::filesystem::current_path(folder_);
    const std::string start = slot_.title() + ":   r := " + call[0];
    announce(start);
    Value receiver = world_->run(call[0]);
    if (receiver.isStop()) {  // an earlier call has wrecked the world
      renewWorld();
      receiver = world_->run(call[0]);
      if (receiver.isStop()) return false;
    }
    const std::string code = codeOf(call, receiver);
    announce(start + "; " + code);
    ++progress_.calls;
    if (isEndless_) interruptEvery(1000);
    const Value result = world_->run(code, receiver);
    if (isEndless_) interruptEvery(0);
    if (result.isStop()) return false;

    ++progress_.results;
    // What the call has damaged or put off shows only now.
    announce(start + "; " + code + "   and then printing r and the result");
    for (const Value value : {receiver, result}) {
      if (!value.isNumber()) world_->run(kAfterwards, value);
    }
    return true;
  }

  static constexpr const char* kAfterwards = "yield; getSlot(\"r\") asSimpleString";

  const Plan& plan_;
  const Settings& settings_;
  Progress& progress_;
  const std::filesystem::path folder_ = std::filesystem::current_path();
  std::mt19937_64 random_;
  std::optional<World> world_;
  Slot slot_;
  bool isEndless_ = false;
  Lines heirs_;  // the samples that inherit the slot
  std::vector<Call> accepted_;
};

}  // namespace

void sweepSlots(const Plan& plan, const Settings& settings, Progress& progress) {
  std::signal(SIGALRM, [](int) { World::interrupt(); });
  Sweeper(plan, settings, progress).sweepAll();
}

}  // namespace sweep
