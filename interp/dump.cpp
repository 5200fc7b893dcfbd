// Bytecode as text, for --jit-dump=bytecode.
#include <cstring>

#include "interp/chunk.h"
#include "runtime/core/number_text.h"

namespace io {
namespace {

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

Text operandsOf(State& state, const Chunk& chunk, const Site& site) {
  Text text;
  const Op op = site.op;
  if (hasOperand(op, 'd')) text.append(registerName(chunk, site.dst)).append(" =");
  for (const auto& [letter, place] : {std::pair{'a', site.a}, {'b', site.b}, {'c', site.c}}) {
    if (place == kNoRegister) continue;
    text += ' ';
    text += hasOperand(op, letter) ? registerName(chunk, place)
                                   : Text(1, letter).append(":").append(NumberText(place).view());
  }
  if (hasOperand(op, 'k')) text.append(" ").append(constantText(state, site.constant));
  for (const Site* destination : {isComparison(op) ? site.alternative : nullptr, site.jump}) {
    if (destination == nullptr) continue;
    text.append(" -> ").append(NumberText(destination - chunk.sites.data()).view());
  }
  return text;
}

}  // namespace

Text describe(const Chunk& chunk) {
  Text text(chunk.kind == Chunk::Kind::Collection ? chunk.source->name->text : "code");
  if (chunk.name != nullptr) text = chunk.name->text == "call" ? "block" : chunk.name->text;
  text.append(" (").append(chunk.source->label->text).append(":");
  return text.append(NumberText(chunk.source->line).view()).append(")");
}

void dumpBytecode(State& state, const Chunk& chunk, FILE* output) {
  std::fprintf(output, "bytecode of %s\n", describe(chunk).c_str());
  for (const Site& site : chunk.sites) {
    const Message* message = site.message;
    std::fprintf(output, "%5td  %-16s %-36s %s\n", &site - chunk.sites.data(), nameOf(site.op),
                 operandsOf(state, chunk, site).c_str(),
                 message != nullptr ? Text(message->name->text).c_str() : "");
  }
}

}  // namespace io
