// Joining and printing Lists.
#include "runtime/core/number_text.h"
#include "runtime/core/stack.h"
#include "runtime/library/collections/collections.h"
#include "runtime/library/text/escape.h"
#include "runtime/library/text/pieces.h"

namespace io {
namespace {

void appendText(Sequence& text, const Sequence& piece) {
  if (piece.encoding == Encoding::Number) return appendItems(text, viewOf(piece.utf8()));
  appendItems(text, piece);
}

Sequence* join(State& state, const List& list, const Sequence* separator) {
  constexpr size_t kGuessPerItem = 4;
  size_t expectedSize = separator != nullptr ? separator->size * list.size : 0;
  for (const Value item : list.values()) {
    const auto* sequence = item.as<Sequence>();
    expectedSize += sequence != nullptr ? sequence->size : kGuessPerItem;
  }
  Sequence* text = makeSequence(state, ItemType::UInt8, Encoding::Ascii, expectedSize);
  text->size = 0;
  for (size_t i = 0; i < list.size; ++i) {
    if (i > 0 && separator != nullptr) appendText(*text, *separator);
    appendText(*text, *TextOf(state, list.items[i]));
  }
  return text;
}

class ListPrinter {
public:
  static constexpr size_t kUnlimited = SIZE_MAX;

  // Stops early once it has written more than limit bytes.
  ListPrinter(State& state, size_t limit)
      : state_(state), limit_(limit), asSimpleString_(intern(state, "asSimpleString")) {}

  const Text& print(const List& list, Nesting outer = {}) {
    const Nesting nesting = limit_ == kUnlimited ? outer.enter(list, "print") : outer;
    text_ += "list(";
    for (size_t i = 0; i < list.size && text_.size() <= limit_; ++i) {
      if (i > 0) text_ += ", ";
      printItem(checked(resolve(state_, list.items[i])), nesting);
    }
    return text_ += ')';
  }

private:
  void printItem(Value item, Nesting nesting) {
    const auto* sequence = item.as<Sequence>();
    const auto* list = item.as<List>();
    if (sequence != nullptr && sequence->encoding != Encoding::Number) {
      text_ += quoted(*sequence);
    } else if (list != nullptr && findsBuiltIn(state_, item, state_.names.asString)) {
      checked(withStack(state_, [&] {
        print(*list, nesting);
        return item;
      }));
    } else if (item.isNumber() && findsBuiltIn(state_, item, asSimpleString_)) {
      text_ += NumberText(item.number()).view();
    } else {
      const Value shown = list != nullptr ? item : checked(send(state_, item, asSimpleString_));
      text_ += asString(state_, shown).utf8();
    }
  }

  State& state_;
  size_t limit_;
  Symbol* asSimpleString_;
  Text text_;
};

Sequence* abbreviate(State& state, List& list) {
  constexpr size_t kLongest = 40;
  constexpr size_t kMostBytesPerCharacter = 4;
  constexpr std::string_view kEllipsis = "...";
  ListPrinter printer(state, kLongest * kMostBytesPerCharacter);
  Sequence* text = makeMutableText(state, findsBuiltIn(state, &list, state.names.asString)
                                              ? std::string_view(printer.print(list))
                                              : asString(state, &list).utf8());
  if (text->size > kLongest) {
    text->resize(kLongest);
    for (size_t i = kLongest - kEllipsis.size(); i < kLongest; ++i) text->put(i, '.');
  }
  return immutableCopy(state, *text);
}

}  // namespace

void installListText(State& state) {
  Proto list(state, "List");
  list.define("join([separator])", "Mutable text of each item's asString, with separator between.",
              [](State& state, List& self, Resolved separator) {
                const Sequence* text = separator.as<Sequence>();
                if (text == nullptr && separator != state.nil) text = &asString(state, separator);
                return join(state, self, text);
              });
  list.define("asString", "The list as it prints, such as list(1, \"a\").",
              [](State& state, List& self) {
                return makeText(state, ListPrinter(state, ListPrinter::kUnlimited).print(self));
              });
  list.define("asSimpleString", "As asString, cut to at most 40 characters.",
              [](State& state, List& self) { return abbreviate(state, self); });
}

}  // namespace io
