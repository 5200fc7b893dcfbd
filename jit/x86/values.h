// Getting at the values of a graph, wherever the allocation has put them.
#pragma once

#include <vector>

#include "jit/x86/allocation.h"

namespace io::x86 {

// The stack frame starts with the array that calls take, and the spilled values follow.
class Values {
public:
  struct Move {
    Place to;
    const ir::Node* value;  // or null, for what is at from
    Place from = {};
    bool asWord = false;
  };

  Values(Encoder& out, const ir::Graph& graph, const Allocation& allocation, uint32_t firstSlot)
      : out_(out), runtime_(graph.environment), allocation_(allocation), firstSlot_(firstSlot) {}

  [[nodiscard]] Place placeOf(const ir::Node* value) const { return allocation_.places[value->id]; }

  // These answer where the value is, or else put it in the scratch register. They keep the flags.
  Operand anywhere(const ir::Node* value, Gpr scratch);
  Gpr inGpr(const ir::Node* value, Gpr scratch);
  Operand anywhere(const ir::Node* value, Xmm scratch);
  Xmm inXmm(const ir::Node* value, Xmm scratch);
  // As a Value, which a Boolean is not yet. May use r11.
  Gpr asWord(const ir::Node* value, Gpr scratch);

  // Its bits, in whatever representation. May use rax.
  void store(Operand memory, const ir::Node* value);
  void storeWord(Operand memory, const ir::Node* value);

  // Where to compute a result that does not need its inputs meanwhile.
  [[nodiscard]] Gpr resultGpr(const ir::Node& node) const;
  void setResult(const ir::Node& node, Gpr from);
  void setResult(const ir::Node& node, Xmm from);

  // As if all at once. Uses rax and r11.
  void moveAll(std::vector<Move> moves);

private:
  [[nodiscard]] Operand operandAt(Place place) const;
  void move(Place to, Place from);
  void setConstant(Place to, uint64_t bits);
  void boxBoolean(Gpr gpr);

  Encoder& out_;
  const ir::Environment& runtime_;
  const Allocation& allocation_;
  uint32_t firstSlot_;
};

}  // namespace io::x86
