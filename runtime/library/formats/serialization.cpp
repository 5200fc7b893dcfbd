// Values as Io source that rebuilds them.
//
// A program may override justSerialized, serializedSlots and serializedSlotsWithNames on any
// object, and bring its own stream. Text is gathered here and flushed before any of those hooks
// runs.
#include <algorithm>
#include <cmath>

#include "runtime/core/stack.h"
#include "runtime/library/collections/collections.h"
#include "runtime/library/formats/formats.h"
#include "runtime/library/text/escape.h"

namespace io {
namespace {

bool isPlainName(std::string_view name) {
  const auto isDigit = [](char c) { return c >= '0' && c <= '9'; };
  const auto isNameCharacter = [&](char c) {
    return isDigit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  };
  const bool isOperator = name == "and" || name == "or" || name == "return";
  return !name.empty() && !isDigit(name.front()) && !isOperator &&
         std::all_of(name.begin(), name.end(), isNameCharacter);
}

struct SerializationSupport {
  Primitive::Function justSerialized;  // shared by every proto that this file serves
};

class Serializer {
public:
  Serializer(Invocation& call, Value stream)
      : call_(call),
        state_(call.state),
        stream_(stream),
        justSerialized_(intern(state_, "justSerialized")) {}

  void writeValue(Value value, Nesting nesting) {
    value = plainNumberFor(value);
    if (value.isNumber()) {
      writeNumber(value.number());
    } else if (value == state_.nil) {
      text_ += "nil";
    } else if (value == state_.trueValue || value == state_.falseValue) {
      text_ += value == state_.trueValue ? "true" : "false";
    } else if (auto* sequence = value.as<Sequence>()) {
      writeSequence(*sequence);
    } else if (value.as<Block>() != nullptr) {
      writeAnswer(value, "code");
      text_ += '\n';
    } else {
      writeContainer(value, nesting.enter(*value.object(), "serialize"));
    }
  }

  void writeSlots(Value object, Nesting nesting) {
    List& names = *makeList(state_);
    for (Symbol* name : ownSlotNames(state_, object)) names.append(state_, name);
    Symbol* hook = intern(state_, "serializedSlotsWithNames");
    if (findsBuiltIn(state_, object, hook)) return writeNamedSlots(object, names, nesting);
    const Value arguments[] = {&names, stream_};
    flush();
    checked(send(state_, object, hook, arguments));
  }

  void writeNamedSlots(Value object, const List& names, Nesting nesting) {
    for (size_t i = 0; i < names.size; ++i) {
      auto* name = itemAs<Symbol*>(call_, names, i);
      const bool isPlain = isPlainName(name->text);
      text_ += '\t';
      text_ += isPlain ? Text(name->text) + " := " : "setSlot(" + quoted(*name) + ", ";
      writeMember(slotValue(state_, object, name->text), nesting);
      text_ += isPlain ? "\n" : ")\n";
    }
  }

  // Answers the stream.
  Value flush() {
    if (!text_.empty()) checked(send(state_, stream_, "write", {makeText(state_, text_)}));
    text_.clear();
    return stream_;
  }

private:
  void writeMember(Value value, Nesting nesting) {
    value = checked(resolve(state_, value));
    checked(withStack(state_, [&] {
      if (!isWrittenHere(value)) return ask(state_, value, justSerialized_, flush());
      writeValue(value, nesting);
      return value;
    }));
  }

  // Other built-in protos, such as Date, have a justSerialized of their own.
  [[nodiscard]] bool isWrittenHere(Value value) const {
    const auto* found = lookup(state_, value, justSerialized_).value.as<Primitive>();
    return found != nullptr &&
           found->function == state_.extension<SerializationSupport>().justSerialized;
  }

  void writeAnswer(Value target, std::string_view name) {
    text_ += asString(state_, checked(send(state_, target, name))).utf8();
  }

  void writeNumber(double number) {
    if (number == 0 && std::signbit(number)) text_ += '-';  // which printing drops
    if (std::isfinite(number)) return appendExactNumber(text_, number);
    text_ += std::isnan(number) ? "(0 / 0)" : number > 0 ? "(1 / 0)" : "(-1 / 0)";
  }

  void writeSequence(Sequence& sequence) {
    if (sequence.encoding != Encoding::Number) {
      text_ += quoted(sequence);
      return;
    }
    text_ += "Sequence clone setItemType(\"";
    writeAnswer(&sequence, "itemType");
    text_ += R"(") setEncoding("number"))";
    for (size_t i = 0; i < sequence.size; ++i) {
      text_ += " append(";
      writeNumber(sequence.at(i));
      text_ += ')';
    }
  }

  void writeContainer(Value value, Nesting nesting) {
    if (const auto* list = value.as<List>()) return writeList(*list, nesting);
    if (auto* map = value.as<Map>()) return writeMap(*map, nesting);
    writeObject(value, nesting);
  }

  void writeList(const List& list, Nesting nesting) {
    text_ += "list(";
    for (size_t i = 0; i < list.size; ++i) {
      if (i > 0) text_ += ", ";
      writeMember(list.items[i], nesting);
    }
    text_ += ");";
  }

  void writeMap(Map& map, Nesting nesting) {
    text_ += "Map clone do(";
    for (MapWalk entry(map); entry.next();) {
      text_ += "atPut(" + quoted(*entry.key) + ", ";
      writeMember(entry.value, nesting);
      text_ += ");";
    }
    text_ += ");";
  }

  void writeObject(Value object, Nesting nesting) {
    const GcVector<Value> protos = protosOf(state_, object);
    const bool namesItself = ownSlot(state_, object, state_.names.type).isSet() && !protos.empty();
    writeAnswer(namesItself ? protos.front() : object, "type");
    text_ += " clone do(\n";
    Symbol* hook = intern(state_, "serializedSlots");
    if (findsBuiltIn(state_, object, hook)) {
      writeSlots(object, nesting);
    } else {
      ask(state_, object, hook, flush());
    }
    text_ += ")\n";
  }

  Invocation& call_;
  State& state_;
  Value stream_;
  Symbol* justSerialized_;
  Text text_;
};

void defineStream(State& state) {
  Proto stream(state, "SerializationStream");
  stream.describe("Collects the text that justSerialized writes. Use a clone.");
  stream.defineMethod("init", "Gives a clone an empty output.", "self output := Sequence clone");
  stream.defineValue("output", "The text written so far.", makeBytes(state, ""));
  stream.defineMethod("write(values...)",
                      "Appends the text of each argument to output. Returns self.",
                      "output appendSeq(call evalArgs join); self");
}

void defineHook(State& state, Proto& object) {
  const auto write = [](Invocation& call, Value self, Value stream) {
    Serializer serializer(call, stream);
    serializer.writeValue(self, {});
    return serializer.flush();
  };
  constexpr const char* kSignature = "justSerialized(stream)";
  state.extension<SerializationSupport>().justSerialized =
      object
          .define(kSignature,
                  "Writes source for a clone with the same slots. Override it to change how "
                  "an object is serialized.",
                  write)
          .primitive()
          .function;
  Proto(state, "Number").define(kSignature, "Writes source for exactly this number.", write);
  Proto(state, "Sequence")
      .define(kSignature, "Writes the text, quoted and escaped, or source for the numbers.", write);
  Proto(state, "List").define(kSignature, "Writes source for a List of the same items.", write);
  Proto(state, "Map").define(kSignature, "Writes source for a Map of the same entries.", write);
  Proto(state, "Block").define(kSignature, "Writes the code and a newline.", write);
  Proto(state, "nil", *state.nil.object()).define(kSignature, "Writes nil.", write);
  Proto(state, "true", *state.trueValue.object()).define(kSignature, "Writes true.", write);
  Proto(state, "false", *state.falseValue.object()).define(kSignature, "Writes false.", write);
}

}  // namespace

void installSerialization(State& state) {
  defineStream(state);
  Proto object(state, "Object");
  defineHook(state, object);
  object.define("serialized([stream])",
                "Io source that rebuilds the receiver when given to doString: the stream's whole "
                "output. A shared object is written each time it occurs.",
                [](State& state, Value self, Resolved given) {
                  Value stream = given;
                  if (stream == state.nil) {
                    const Value proto = slotValue(state, state.protos.core, "SerializationStream");
                    stream = checked(send(state, proto, "clone"));
                  }
                  checked(send(state, self, "justSerialized", {stream}));
                  return send(state, stream, "output");
                });
  object.define("serializedSlots(stream)",
                "Writes a line that assigns each of the receiver's own slots.",
                [](Invocation& call, Value self, Value stream) {
                  Serializer serializer(call, stream);
                  serializer.writeSlots(self, {});
                  return serializer.flush();
                });
  object.define("serializedSlotsWithNames(names, stream)",
                "Writes a line that assigns each named slot.",
                [](Invocation& call, Value self, List& names, Value stream) {
                  Serializer serializer(call, stream);
                  serializer.writeNamedSlots(self, names, {});
                  return serializer.flush();
                });
}

}  // namespace io
