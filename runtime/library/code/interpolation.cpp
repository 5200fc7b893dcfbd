// Filling in the #{code} pieces of a text.
#include <algorithm>

#include "runtime/core/number_text.h"
#include "runtime/core/stack.h"
#include "runtime/eval/template.h"
#include "runtime/library/code/syntax.h"

namespace io {
namespace {

// Keeps short text on the stack, so that the result is the only allocation.
class TextBuilder {
public:
  TextBuilder() = default;
  TextBuilder(const TextBuilder&) = delete;

  void append(std::string_view text) {
    if (text.size() > capacity_ - size_) grow(size_ + text.size());
    std::copy(text.begin(), text.end(), data_ + size_);
    size_ += text.size();
  }
  [[nodiscard]] std::string_view view() const { return {data_, size_}; }

private:
  void grow(size_t needed) {
    capacity_ = std::max(needed, 2 * capacity_);
    char* larger = gcArray<char>(capacity_);
    std::copy_n(data_, size_, larger);
    data_ = larger;
  }

  char onStack_[232];
  char* data_ = onStack_;
  size_t size_ = 0;
  size_t capacity_ = sizeof onStack_;
};

bool hasBuiltinAsString(State& state, Value value) {
  Symbol* name = state.names.asString;
  if (!name->isRedefined && (value.isNumber() || state.shapeOf(value) == state.shapes.sequence)) {
    return true;
  }
  const auto* primitive = lookup(state, value, name).value.as<Primitive>();
  const Object* owner = value.isNumber() ? state.protos.number : state.protos.sequence;
  return primitive != nullptr && primitive->name == name &&
         primitive->receiverType == owner->shape->type;
}

void appendValue(State& state, TextBuilder& text, Value value) {
  const auto* sequence = value.as<Sequence>();
  if ((sequence == nullptr && !value.isNumber()) || !hasBuiltinAsString(state, value)) {
    text.append(asString(state, value).utf8());
  } else if (sequence != nullptr) {
    text.append(sequence->utf8());
  } else {
    text.append(NumberText(value.number()).view());
  }
}

Value interpolate(State& state, const Template& parsed, Value context) {
  return withStack(state, [&]() -> Value {
    TextBuilder text;
    for (const auto& [before, code] : parsed.pieces) {
      text.append(before);
      if (code == nullptr) continue;
      const Value value = evaluate(state, code, context);
      if (value.isStop()) return value;
      appendValue(state, text, value);
    }
    text.append(parsed.tail);
    return makeText(state, text.view());
  });
}

Value interpolateFor(Invocation& call, Sequence& self, Value context) {
  const Template& parsed = templateOf(call.state, self);
  if (parsed.pieces.empty()) return parsed.source;
  return interpolate(call.state, parsed, call.argumentCount() > 0 ? context : call.sender());
}

void replaceContents(Sequence& target, const Sequence& source) {
  target.size = 0;
  target.reserveBytes(source.sizeInBytes());
  target.itemType = source.itemType;
  target.encoding = source.encoding;
  target.size = source.size;
  std::copy_n(source.data, source.sizeInBytes(), target.data);
}

}  // namespace

void defineInterpolation(State& state) {
  Proto sequence(state, "Sequence");
  sequence.define("interpolate([context])",
                  "A symbol in which each `#{code}` is replaced by the `asString` of its value in "
                  "context, by default the caller's. The code ends at the first `}`.",
                  [](Invocation& call, Sequence& self, Value context) {
                    return interpolateFor(call, self, context);
                  });
  sequence.define("interpolateInPlace([context])", "Like `interpolate`, in place. Returns self.",
                  [](Invocation& call, Mutable self, Value context) {
                    const Value result = interpolateFor(call, *self, context);
                    if (result.isStop()) return result;
                    replaceContents(*self, *result.as<Sequence>());
                    return call.self;
                  });
}

}  // namespace io
