// asJson. Any other object takes part by having an asJson slot of its own.
#include <cmath>

#include "runtime/core/stack.h"
#include "runtime/library/collections/collections.h"
#include "runtime/library/formats/formats.h"

namespace io {
namespace {

class JsonWriter {
public:
  explicit JsonWriter(State& state) : state_(state), asJson_(intern(state, "asJson")) {}

  Sequence* document(Value value) {
    if (!writeBuiltIn(value, {})) fail({"a '", typeNameOf(state_, value), "' has no JSON form"});
    return makeText(state_, text_);
  }

private:
  // Answers false for a value of any other kind.
  bool writeBuiltIn(Value value, Nesting nesting) {
    value = plainNumberFor(value);
    if (value.isNumber()) {
      writeNumber(value.number());
    } else if (const auto* sequence = value.as<Sequence>()) {
      writeString(sequence->utf8());
    } else if (const auto* list = value.as<List>()) {
      writeList(*list, nesting.enter(*list, "make JSON of"));
    } else if (auto* map = value.as<Map>()) {
      writeMap(*map, nesting.enter(*map, "make JSON of"));
    } else {
      return false;
    }
    return true;
  }

  void writeMember(Value value, Nesting nesting) {
    value = checked(resolve(state_, value));
    checked(withStack(state_, [&] {
      if (!findsBuiltIn(state_, value, asJson_) || !writeBuiltIn(value, nesting)) {
        text_ += asString(state_, checked(send(state_, value, asJson_))).utf8();
      }
      return value;
    }));
  }

  void writeNumber(double number) {
    if (std::isfinite(number)) {
      appendExactNumber(text_, number);
    } else {
      text_ += "null";
    }
  }

  void writeString(std::string_view utf8) {
    text_ += '"';
    for (const char c : utf8) {
      if (static_cast<unsigned char>(c) >= ' ' && c != '"' && c != '\\' && c != '/') {
        text_ += c;
      } else {
        writeEscape(c);
      }
    }
    text_ += '"';
  }

  void writeEscape(char c) {
    constexpr std::string_view kMeanings = "\"\\/\b\f\n\r\t";
    constexpr std::string_view kLetters = "\"\\/bfnrt";
    constexpr std::string_view kHexDigits = "0123456789abcdef";
    if (const size_t index = kMeanings.find(c); index != std::string_view::npos) {
      text_ += {'\\', kLetters[index]};
    } else {
      text_ += {'\\', 'u', '0', '0', kHexDigits[c / 16], kHexDigits[c % 16]};
    }
  }

  void writeList(const List& list, Nesting nesting) {
    text_ += '[';
    for (size_t i = 0; i < list.size; ++i) {
      if (i > 0) text_ += ',';
      writeMember(list.items[i], nesting);
    }
    text_ += ']';
  }

  void writeMap(Map& map, Nesting nesting) {
    text_ += '{';
    std::string_view separator;
    for (MapWalk entry(map); entry.next(); separator = ",") {
      text_ += separator;
      writeString(entry.key->utf8());
      text_ += ':';
      writeMember(entry.value, nesting);
    }
    text_ += '}';
  }

  State& state_;
  Symbol* asJson_;
  Text text_;
};

}  // namespace

void installJsonWriter(State& state) {
  const auto asJson = [](State& state, Value self) { return JsonWriter(state).document(self); };
  Proto(state, "Number")
      .define("asJson", "JSON that reads back as exactly this number; null if it is not finite.",
              asJson);
  Proto(state, "Sequence").define("asJson", "The text as a quoted JSON string.", asJson);
  Proto(state, "List").define("asJson", "A JSON array of each item's asJson.", asJson);
  Proto(state, "Map")
      .define("asJson", "A JSON object of the keys and each value's asJson.", asJson);
  Proto(state, "nil", *state.nil.object())
      .defineValue("asJson", "The text null.", intern(state, "null"));
  Proto(state, "true", *state.trueValue.object())
      .defineValue("asJson", "The text true.", intern(state, "true"));
  Proto(state, "false", *state.falseValue.object())
      .defineValue("asJson", "The text false.", intern(state, "false"));
}

}  // namespace io
