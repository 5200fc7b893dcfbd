#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <random>
#include <string>

#include "runtime/core/failure.h"
#include "runtime/core/stack.h"
#include "runtime/eval/compiler.h"
#include "runtime/eval/template.h"
#include "runtime/library/code/files.h"
#include "runtime/library/library.h"
#include "runtime/messages/operators.h"
#include "runtime/messages/printer.h"
#include "runtime/syntax/source.h"
#include "tests/syntax/promises.h"
#include "tests/unit/catch.h"
#include "tests/unit/in_state.h"

namespace io {
namespace {

using namespace std::string_view_literals;

std::string decoded(std::string_view bytes) { return syntax::decodeSource(bytes); }

Message* compile(State& state, std::string_view source) {
  return compileSource(state, source, intern(state, "test"));
}

std::string treeOf(State& state, std::string_view source) {
  return codeOf(state, *compile(state, source)).c_str();
}

TEST_CASE("decodeSource gives the same text however a file was saved") {
  const std::string clean = "a\né";
  CHECK(decoded("a\né") == clean);
  CHECK(decoded("\uFEFFa\r\né") == clean);
  CHECK(decoded("a\ré") == clean);
  CHECK(decoded("\xFF\xFE\x61\0\r\0\n\0\xE9\0"sv) == clean);
  CHECK(decoded("\xFE\xFF\0a\0\n\0\xE9"sv) == clean);
  CHECK(decoded("\xFF\xFE\0\0a\0\0\0\n\0\0\0\xE9\0\0\0"sv) == clean);
  CHECK(decoded("\xFF\xFE\x3D\xD8\x00\xDE"sv) == "\U0001F600");
  CHECK(decoded("a\rb\n") == "a\rb\n");
  CHECK(decoded("").empty());
}

TEST_CASE("decodeSource keeps broken text recognisably broken") {
  CHECK(decoded("caf\xE9") == "caf\xE9");
  CHECK(decoded("\xFF\xFE\x3D\xD8z\0"sv) == "\xFFz");
  CHECK(decoded("\xFF\xFEz\0z"sv) == "z\xFF");
}

TEST_CASE("runFile reads a file from Windows like a clean one") {
  inFreshState([](State& state) {
    char path[] = "/tmp/io é XXXXXX";
    FILE* file = fdopen(mkstemp(path), "w");
    std::fputs("\uFEFF// first\r\n\"\"\"a\r\nb\"\"\" \\\r\n  size", file);
    std::fclose(file);
    CHECK(runFile(state, path, state.lobby) == Value(3));
    std::remove(path);
  });
}

TEST_CASE("The shuffler handles operators that lack an operand or have a group") {
  inFreshState([](State& state) {
    CHECK(treeOf(state, "a +\nb\nc") == "a +(;\nb) ;\nc");
    CHECK(treeOf(state, "x := a +\nb") == "setSlot(\"x\", a +) ;\nb");
    CHECK(treeOf(state, "a or b return c") == "a or(b) return(c)");
    CHECK(treeOf(state, "a +(b, c)") == "a +((b, c))");
    CHECK(treeOf(state, "f((1 + 2))") == "f(1 +(2))");
    CHECK(treeOf(state, "a := (b; c := 1); d") == "setSlot(\"a\", b ;\nsetSlot(\"c\", 1)) ;\nd");
    CHECK(treeOf(state, "a := (b := 1; c) d") == "setSlot(\"a\", (setSlot(\"b\", 1) ;\nc) d)");
    CHECK(treeOf(state, "nil := 1") == "setSlot(\"nil\", 1)");
  });
}

TEST_CASE("Formatted code compiles to the tree it came from") {
  inFreshState([](State& state) {
    for (const char* source : {"a := b = 1 * (2 + 3)", "a - (b - c)", "-a ** 2; f(x := 1, (y))",
                               "a +\nb", "f(\n1,\n2\n) g \\\n h", "a := (b; c)", "a + (b := 2)"}) {
      CHECK(treeOf(state, formatCode(state, *compile(state, source))) == treeOf(state, source));
    }
  });
}

TEST_CASE("A cached tree lasts until the operator table changes, which built-in source ignores") {
  inFreshState([](State& state) {
    const auto cached = [&] { return compileSourceCached(state, "a to b", state.names.empty); };
    const Message* first = cached();
    CHECK(cached() == first);
    Operators::of(state, *state.protos.message).levels->put(state, *intern(state, "to"), Value(3));
    CHECK(cached()->next->arguments.size() == 1);
    CHECK(compileBuiltinSource(state, "a to b")->next->arguments.empty());
  });
}

TEST_CASE("A template is parsed once into literal and code pieces") {
  inFreshState([](State& state) {
    constexpr std::string_view kSource = "é#{a}#{}-#{b + 1}#{c";
    const Template& parsed = templateOf(state, *makeText(state, kSource));
    CHECK(parsed.pieces.size() == 3);
    CHECK((parsed.pieces.at(0).before == "é"));
    CHECK(parsed.pieces.at(0).code->name == intern(state, "a"));
    CHECK(parsed.pieces.at(1).code == nullptr);
    CHECK(codeOf(state, *parsed.pieces.at(2).code) == Text("b +(1)"));
    CHECK((parsed.tail == "#{c"));
    CHECK(&templateOf(state, *makeMutableText(state, kSource)) == &parsed);
  });
}

TEST_CASE("The trees for tools agree with the Messages of every Io file in the repository") {
  inFreshState([](State& state) {
    size_t files = 0;
    for (const char* folder : {"examples", "tests"}) {
      const auto root = std::filesystem::path(IO_SOURCE_DIR) / folder;
      for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
        if (entry.path().extension() != ".io" || !entry.is_regular_file()) continue;
        std::ifstream file(entry.path(), std::ios::binary);
        const std::string bytes(std::istreambuf_iterator<char>(file), {});
        const std::string broken(syntax::brokenPromise(state, decoded(bytes)));
        INFO(entry.path().string() << ": " << broken);
        CHECK(broken.empty());
        ++files;
      }
    }
    CHECK(files > 100);
  });
}

TEST_CASE("They agree on jumbled tokens too, down to the first error") {
  inFreshState([](State& state) {
    constexpr std::string_view kPieces[] = {
        "a",  "B ",    "1",      " ",  "+",  "*", " or ", " := ",   " = ", "(",
        ")",  "(a)",   "[",      "]",  "}",  ",", ";",    "\n",     "`",   "é",
        "\"", "\"s\"", "\"\"\"", "/*", "*/", "#", "\\",   "\u201D", "\xFF"};
    std::mt19937 random(1);
    for (int round = 0; round < 20'000; ++round) {
      std::string source = round % 16 == 0 ? "\uFEFF" : "";
      // The earlier pieces alone more often make valid code.
      const size_t choices = round % 2 == 0 ? std::size(kPieces) : 12;
      for (size_t left = random() % 12; left > 0; --left) source += kPieces[random() % choices];
      const std::string broken(syntax::brokenPromise(state, source));
      INFO(broken << ": " << source);
      CHECK(broken.empty());
    }
  });
}

}  // namespace
}  // namespace io
