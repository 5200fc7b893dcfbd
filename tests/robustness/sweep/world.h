// A State with every shipped addon, which calls may wreck.
#pragma once

#include "runtime/concurrency/interrupts.h"
#include "tests/robustness/sweep/plan.h"
#include "tools/io/tiers.h"

namespace sweep {

struct Slot {
  [[nodiscard]] std::string holderCode() const;  // "List ListCursor"
  [[nodiscard]] std::string title() const { return holderCode() + " " + name; }

  Lines holder;  // the names of the slots that lead to it from the Lobby
  std::string name;
  size_t arity = 0;
  bool isPrimitive = false;
  bool isInlined = false;  // the faster tiers have code of their own for it
};

class World {
public:
  World(const Plan& plan, const io::TierOptions& tiers);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World();

  // Every primitive and method that the Lobby leads to, each under one of its names. Throws if the
  // manual knows a proto that was not reached.
  std::vector<Slot> findSlots();
  io::Value holderOf(const Lines& path);

  // Evaluates the code in a new object. Unset if it ends in an exception or any other stop.
  io::Value run(const std::string& code, io::Value receiver = {});
  // Makes the running code unwind. For a signal handler.
  static void interrupt();

  io::State& state;

private:
  static inline io::InterruptSource* volatile interruptSource = nullptr;
  io::Value lobby_;
};

}  // namespace sweep
