// The instructions for tests, conversions and arithmetic.
#pragma once

#include <functional>

#include "jit/x86/values.h"

namespace io::x86 {

class Arithmetic {
public:
  // exitFor answers where a node goes when its check fails.
  Arithmetic(Encoder& out, Values& values, const ir::Graph& graph, const Allocation& allocation,
             std::function<Label(const ir::Node&)> exitFor)
      : out_(out),
        values_(values),
        runtime_(graph.environment),
        allocation_(allocation),
        exitFor_(std::move(exitFor)) {}

  // Goes to the label if the condition's truth is the one given, and else falls through.
  void jumpIf(const ir::Node* condition, bool truth, Label label);
  // A test, a conversion or an arithmetic node.
  void emit(const ir::Node& node);

private:
  void jumpOnTest(const ir::Node& test, bool truth, Label label);
  void jumpOnComparison(const ir::Node& test, bool truth, Label label);
  void jumpOnPlain(const ir::Node& test, bool truth, Label label);
  void compare(Gpr left, const ir::Node* right);
  void testNumberBits(Gpr word);
  void combine(Alu op, Gpr left, const ir::Node* right);
  void require54Bits(const ir::Node& node);
  void emitConversion(const ir::Node& node);
  void emitOfIntegers(const ir::Node& node);
  void emitOfDoubles(const ir::Node& node);

  Encoder& out_;
  Values& values_;
  const ir::Environment& runtime_;
  const Allocation& allocation_;
  std::function<Label(const ir::Node&)> exitFor_;
};

}  // namespace io::x86
