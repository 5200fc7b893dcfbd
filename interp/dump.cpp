// Bytecode as text, for --jit-dump=bytecode.
#include <cstring>

#include "interp/chunk.h"
#include "runtime/core/number_text.h"

namespace io {
namespace {

struct OpInfo {
  const char* name;
  const char* operands;
};

#define IO_OP_INFO(name, operands) {#name, operands},
constexpr OpInfo kOps[] = {IO_OPS(IO_OP_INFO)};
#undef IO_OP_INFO

Text registerName(const Chunk& chunk, Register place) {
  const Symbol* name = place < chunk.variables ? chunk.layout->names[place] : nullptr;
  return name != nullptr ? Text(name->text) : Text("r").append(NumberText(place).view());
}

Text constantText(State& state, Value constant) {
  if (constant.isNumber()) return Text(NumberText(constant.number()).view());
  if (const auto* text = constant.as<Sequence>())
    return Text("\"").append(text->utf8()).append("\"");
  return Text(typeNameOf(state, constant));
}

Text operandsOf(State& state, const Chunk& chunk, const Instruction& instruction) {
  Text text;
  const Op op = instruction.op;
  if (hasOperand(op, 'd')) text.append(registerName(chunk, instruction.dst)).append(" =");
  for (const auto& [letter, place] :
       {std::pair{'a', instruction.a}, {'b', instruction.b}, {'c', instruction.c}}) {
    if (place == kNoRegister) continue;
    text += ' ';
    text += hasOperand(op, letter) ? registerName(chunk, place)
                                   : Text(1, letter).append(":").append(NumberText(place).view());
  }
  if (hasOperand(op, 'k')) text.append(" ").append(constantText(state, instruction.constant));
  for (const Instruction* destination :
       {isComparison(op) ? instruction.alternative : nullptr, instruction.jump}) {
    if (destination == nullptr) continue;
    text.append(" -> ").append(NumberText(destination - chunk.instructions.data()).view());
  }
  return text;
}

}  // namespace

const char* nameOf(Op op) { return kOps[static_cast<size_t>(op)].name; }

bool hasOperand(Op op, char letter) {
  return std::strchr(kOps[static_cast<size_t>(op)].operands, letter) != nullptr;
}

Text describe(const Chunk& chunk) {
  Text text(chunk.kind == Chunk::Kind::Collection ? chunk.source->name->text : "code");
  if (chunk.name != nullptr) text = chunk.name->text == "call" ? "block" : chunk.name->text;
  text.append(" (").append(chunk.source->label->text).append(":");
  return text.append(NumberText(chunk.source->line).view()).append(")");
}

void dumpBytecode(State& state, const Chunk& chunk, FILE* output) {
  std::fprintf(output, "bytecode of %s\n", describe(chunk).c_str());
  for (const Instruction& instruction : chunk.instructions) {
    const Message* message = instruction.message;
    std::fprintf(output, "%5td  %-16s %-36s %s\n", &instruction - chunk.instructions.data(),
                 nameOf(instruction.op), operandsOf(state, chunk, instruction).c_str(),
                 message != nullptr ? Text(message->name->text).c_str() : "");
  }
}

}  // namespace io
