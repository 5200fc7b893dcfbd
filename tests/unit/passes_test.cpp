// Each pass on IR text, before and after. Class 9 and above are the alias classes of slot names.
#include "jit/passes/passes.h"

#include <string>

#include "jit/ir/ir.h"
#include "tests/unit/catch.h"

namespace io::ir {
namespace {

// Every graph starts with two unknown values and a state to leave to.
constexpr const char* kStart = R"(b0
  v0:word = Parameter
  v1:word = Parameter imm=1
  v2 = Checkpoint v0 v1)";

void requireValid(const Graph& graph) {
  const std::string faults = verify(graph);
  INFO(faults);
  REQUIRE(faults.empty());
}

template <auto... passes>
std::string after(const std::string& body) {
  Graph graph;
  parse(graph, kStart + body);
  requireValid(graph);
  (passes(graph), ...);
  requireValid(graph);
  return toText(graph);
}

template <auto... passes>
void changes(const std::string& before, const std::string& expected) {
  CHECK(after<passes...>(before) == kStart + expected);
}

template <auto... passes>
void keeps(const std::string& body) {
  changes<passes...>(body, body);
}

bool has(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

// A loop whose body, from v3 on, runs until it is interrupted.
std::string loopAround(const std::string& body) {
  return "\nJump -> b1\nb1 <- b0 b2 entry=v2\n" + body +
         "\nv99:boolean = Interrupted\nBranch v99 -> b3 b2\n"
         "b2 <- b1\nJump -> b1\nb3 <- b1\nReturn v0\n";
}

bool isBeforeLoop(const std::string& text, const char* part) {
  REQUIRE(has(text, part));
  return text.rfind(part) < text.find("b1 <-");
}

std::string faultsOf(const std::string& body) {
  Graph graph;
  parse(graph, kStart + body);
  return verify(graph);
}

// The text of an operation on v3 and v4, which fit 32 bits, and v5, which fits 54.
std::string withChecks(const std::string& operation) {
  const std::string text = after<addIntegerChecks>(R"(
  v3:integer = ToInteger v0 small state=v2
  v4:integer = ToInteger v1 small state=v2
  v5:integer = ToInteger v1 state=v2
  v6:integer = BitAnd v5 255
  v7:integer = )" + operation + " state=v2\nReturn v7\n");
  const size_t start = text.find("v7:integer = ") + std::string("v7:integer = ").size();
  return text.substr(start, text.find('\n', start) - start);
}

TEST_CASE("simplify folds constants, but not a sum with zero, which may be negative") {
  changes<simplify>(R"(
  v3:double = Add 1 2
  v4:double = Multiply v3 -0
  Return v4
)",
                    "\n  Return -0\n");
  keeps<simplify>(R"(
  v3:double = ToNumber v0 state=v2
  v4:double = Add v3 0
  v5:boolean = Equal v4 v4
  Return v5
)");
}

TEST_CASE("fold makes integers only of whole constants") {
  changes<simplify>("\nv3:integer = ToInteger 4 state=v2\nReturn v3\n", "\n  Return 4\n");
  keeps<simplify>("\n  v3:integer = ToInteger 0.5 state=v2\n  Return v3\n");
  keeps<simplify>("\n  v3:integer = ToInteger -0 state=v2\n  Return v3\n");
}

TEST_CASE("simplify merges repeated tests and guards, unless they are volatile") {
  changes<simplify>(R"(
  v3:boolean = IsObject v0
  v4 = Guard v3 state=v2
  v5:boolean = IsObject v0
  v6 = Guard v5 state=v2
  Return v0
)",
                    R"(
  v3:boolean = IsObject v0
  v4 = Guard v3 state=v2
  Return v0
)");
  keeps<simplify>(R"(
  v3:boolean = IsPlain v0 volatile
  v4 = Guard v3 state=v2
  v5:boolean = IsPlain v0 volatile
  v6 = Guard v5 state=v2
  Return v0
)");
}

TEST_CASE("simplify decides a guard inside a branch on its condition, and not after it") {
  changes<simplify>(R"(
  v3:boolean = IsObject v0
  Branch v3 -> b1 b2
b1 <- b0
  v4 = Guard v3 state=v2
  Jump -> b3
b2 <- b0
  Jump -> b3
b3 <- b1 b2
  v5 = Guard v3 state=v2
  Return v0
)",
                    R"(
  v3:boolean = IsObject v0
  Branch v3 -> b1 b2
b1 <- b0
  v4 = Anchor
  Jump -> b3
b2 <- b0
  Jump -> b3
b3 <- b1 b2
  v5 = Guard v3 state=v2
  Return v0
)");
}

TEST_CASE("simplify drops what a constant condition cuts off") {
  changes<simplify>("\nv3 = Guard false state=v2\nReturn v0\n", "\n  Exit state=v2\n");
  changes<simplify>(R"(
  Branch false -> b1 b2
b1 <- b0
  Jump -> b3
b2 <- b0
  Jump -> b3
b3 <- b1 b2
  v3:word = Phi v0 v1
  Return v3
)",
                    R"(
  Jump -> b1
b1 <- b0
  Jump -> b2
b2 <- b1
  Return v1
)");
}

TEST_CASE("inferTypes finds a loop's variable to be a number only if it starts as one") {
  const auto typeStartingAt = [](const std::string& first) {
    Graph graph;
    parse(graph, kStart + loopAround("v3:word = Phi " + first + " v4\nv4:double = Add v3 1"));
    inferTypes(graph);
    return graph.blocks[1]->phis[0]->type;
  };
  CHECK(typeStartingAt("0") == kNumber);
  CHECK(typeStartingAt("nil") == (kNumber | kNil));
  CHECK(typeStartingAt("v0") == kAnyValue);
}

TEST_CASE("removeDeadCode keeps effects and checks, and what they use") {
  changes<removeDeadCode>(R"(
  v3:word = Load v0 class=9
  v4:double = ToNumber v1 state=v2
  v5:double = Add v4 1
  v6:double = Add v4 2
  v7 = Store v0 v6 class=9
  v8:word = Query @10 v0
  v9 = Checkpoint v3
  Return nil
)",
                          R"(
  v3:double = ToNumber v1 state=v2
  v4:double = Add v3 2
  v5 = Store v0 v4 class=9
  Return nil
)");
}

TEST_CASE("hoistInvariants moves a guard and its load, to the loop's entry state") {
  changes<hoistInvariants>(loopAround(R"(
  v3 = Checkpoint v1
  v4:boolean = IsObject v0
  v5 = Guard v4 state=v3
  v6:word = Load v0 class=9 anchor=v5
  v7 = Store v1 v6 class=10)"),
                           R"(
  v3:boolean = IsObject v0
  v4 = Guard v3 state=v2
  v5:word = Load v0 class=9 anchor=v4
  Jump -> b1
b1 <- b0 b2 entry=v2
  v6 = Checkpoint v1
  v7 = Store v1 v5 class=10
  v8:boolean = Interrupted
  Branch v8 -> b3 b2
b2 <- b1
  Jump -> b1
b3 <- b1
  Return v0
)");
}

TEST_CASE("hoistInvariants leaves a load that the loop may change, or that is anchored in it") {
  const auto hoists = [](const std::string& body) {
    return isBeforeLoop(after<hoistInvariants>(loopAround(body)), "Load");
  };
  CHECK_FALSE(hoists("v3:word = Load v0 class=9\nv4 = Store v1 1 class=9"));
  CHECK_FALSE(hoists("v3:word = Load v0 class=9\nv4:word = Call @10 state=v2"));
  CHECK_FALSE(hoists("v3:word = Load v0 class=2\nv4 = Append v1 1 state=v2"));
  CHECK_FALSE(hoists("v3 = Anchor\nv4:word = Load v0 class=9 anchor=v3"));
  CHECK(hoists("v3:word = Load v0\nv4:word = Call @10 state=v2"));
  CHECK(hoists("v3:word = Load v0 class=9\nv4:word = Allocate imm=32\nv5 = Store v4 1 class=9"));
}

TEST_CASE("forwardLoads sees past a store to another name") {
  changes<forwardLoads>(R"(
  v3 = Store v0 5 class=9
  v4 = Store v1 6 class=10
  v5:word = Load v0 class=9
  Return v5
)",
                        R"(
  v3 = Store v0 5 class=9
  v4 = Store v1 6 class=10
  Return 5
)");
}

TEST_CASE("forwardLoads forgets a cell that may have been written") {
  for (const char* writer :
       {"v4 = Store v1 6 class=9", "v4:word = Call @10 state=v2", "v4:word = Helper @10 class=9"}) {
    keeps<forwardLoads>(std::string("\n  v3 = Store v0 5 class=9\n  ") + writer +
                        "\n  v5:word = Load v0 class=9\n  Return v5\n");
  }
}

TEST_CASE("forwardLoads carries a cell that a loop updates in a phi") {
  changes<hoistInvariants, forwardLoads>(loopAround(R"(
  v3:word = Load v0 class=9
  v4:double = Add v3 1
  v5 = Store v0 v4 class=9)"),
                                         R"(
  v3:word = Load v0 class=9
  Jump -> b1
b1 <- b0 b2 entry=v2
  v4:word = Phi v3 v5
  v5:double = Add v4 1
  v6 = Store v0 v5 class=9
  v7:boolean = Interrupted
  Branch v7 -> b3 b2
b2 <- b1
  Jump -> b1
b3 <- b1
  Return v0
)");
}

TEST_CASE("removeAllocations leaves in each checkpoint the object as it then was") {
  changes<removeAllocations>(R"(
  v3:word = Allocate imm=32
  v4 = Store v3 v0 class=9
  v5 = Checkpoint v3
  v6:word = Call @10 state=v5
  v7:word = Load v3 class=9
  v8 = Store v3 v6 class=9
  v9 = Checkpoint v3
  Return v7
)",
                             R"(
  v3 = Checkpoint {v0}
  v4:word = Call @10 state=v3
  v5 = Checkpoint {v4}
  Return v0
)");
}

TEST_CASE("removeAllocations keeps an object that escapes") {
  const std::string allocation = "\n  v3:word = Allocate imm=32\n  ";
  keeps<removeAllocations>(allocation + "Return v3\n");
  keeps<removeAllocations>(allocation + "v4 = Store v0 v3 class=9\n  Return nil\n");
  keeps<removeAllocations>(allocation + "v4:word = Call @10 v3 state=v2\n  Return nil\n");
  keeps<removeAllocations>(allocation + R"(v4:word = Allocate imm=32
  v5 = Store v4 v3 class=9
  Return v4
)");
}

TEST_CASE("speculateLoopTypes checks on entry only a variable that the loop keeps a number") {
  const auto withNext = [](const std::string& next) {
    return after<speculateLoopTypes>(loopAround(
        "v3:word = Phi v0 " + next + "\nv4:double = ToNumber v3 state=v2\nv5:double = Add v4 1"));
  };
  CHECK(isBeforeLoop(withNext("v5"), "v3:double = ToNumber v0 state=v2"));
  CHECK(has(withNext("v5"), "Phi v3 "));
  CHECK(has(withNext("v1"), "Phi v0 v1"));
}

TEST_CASE("chooseRepresentations stays in doubles where nothing wants an integer") {
  changes<chooseRepresentations>(R"(
  v3:double = ToNumber v0 state=v2
  v4:double = Add v3 1 integral state=v2
  Return v4
)",
                                 R"(
  v3:double = ToNumber v0 state=v2
  v4:double = Add v3 1 integral
  v5:word = Box v4
  Return v5
)");
}

TEST_CASE("chooseRepresentations does a remainder of whole numbers in integers") {
  changes<chooseRepresentations>(R"(
  v3:double = ToNumber v0 state=v2
  v4:double = Add v3 1 integral state=v2
  v5:double = Modulo v4 7 integral state=v2
  Return v5
)",
                                 R"(
  v3:double = ToNumber v0 state=v2
  v4:integer = ToInteger v3 state=v2
  v5:integer = Add v4 1 integral state=v2
  v6:integer = Modulo v5 7 integral state=v2
  v7:word = Box v6
  Return v7
)");
}

TEST_CASE("addIntegerChecks checks only what could differ from doubles") {
  CHECK(withChecks("Add v3 v4") == "Add v3 v4");
  CHECK(withChecks("Add v5 1") == "Add v5 1 checksRange state=v2");
  CHECK(withChecks("Add v5 1 neverOverflows") == "Add v5 1 neverOverflows");
  CHECK(withChecks("Multiply v3 31") == "Multiply v3 31");
  CHECK(withChecks("Multiply v6 -1") == "Multiply v6 -1 checksSign state=v2");
  CHECK(withChecks("Multiply v3 v4") == "Multiply v3 v4 checksRange checksSign state=v2");
  CHECK(withChecks("Modulo v6 7") == "Modulo v6 7");
  CHECK(withChecks("Modulo v3 7") == "Modulo v3 7 checksSign state=v2");
  CHECK(withChecks("Modulo 7 v6") == "Modulo 7 v6 checksSign state=v2");
  CHECK(withChecks("ShiftLeft v6 8") == "ShiftLeft v6 8");
  CHECK(withChecks("ShiftLeft v6 v6") == "ShiftLeft v6 v6 checksRange state=v2");
}

// v4 makes a Vector out of the operand, and may be given Spares as its second input.
std::string recycled(const std::string& before, const char* operand, const std::string& behind) {
  return after<recycleResults>(loopAround(before + "\nv4:word = Query @10 @0 " + operand +
                                          " array=2 borrows recycles\n" + behind));
}

TEST_CASE("recycleResults gives spares to a loop whose results are only read") {
  const std::string text = recycled("", "v0", "v5:word = Query @11 v4 array=1 borrows");
  INFO(text);
  CHECK(isBeforeLoop(text, "v3:word = Allocate"));
  CHECK(has(text, "Query @10 v3 v0"));
}

TEST_CASE("recycleResults holds the last result while the next pass still needs it") {
  const std::string held = " offset=" + std::to_string(offsetof(Spares, held));
  CHECK(has(recycled("v3:word = Phi v0 v4", "v0", "v5:word = Query @11 v3 array=1 borrows"), held));
  CHECK(has(recycled("", "v0", "v5 = Store v1 v4 class=9"), held));
  CHECK_FALSE(has(recycled("v3:word = Phi v0 v4", "v3", ""), held));
}

TEST_CASE("recycleResults leaves results that escape on every pass") {
  for (const char* escape :
       {"v5 = Append v1 v4 state=v2", "v5:word = Call @11 v4 state=v2", "v5 = StoreItem v1 0 v4",
        "v5 = Helper @11 v4 array=1", "v5 = Store v1 v4 class=9\nv6:word = Call @11 state=v2"}) {
    INFO(escape);
    CHECK(has(recycled("", "v0", escape), "Query @10 @0 v0"));
  }
}

TEST_CASE("optimize turns a sum kept in a new object into a loop over doubles") {
  Graph graph;
  parse(graph, kStart + std::string("\nv3:word = Allocate imm=32\nv4 = Store v3 0.5 class=9") +
                   loopAround(R"(
  v5:word = Load v3 class=9
  v6:double = ToNumber v5 state=v2
  v7:double = Add v6 1
  v8 = Store v3 v7 class=9
  v9 = Store v0 v7 class=10)"));
  optimize(graph, [](const Graph& each, const char* pass) {
    INFO(pass);
    requireValid(each);
  });
  const std::string text = toText(graph);
  INFO(text);
  CHECK(has(text, ":double = Phi 0.5 "));
  for (const char* gone : {"Allocate", "Load", "ToNumber"}) CHECK_FALSE(has(text, gone));
}

TEST_CASE("verify names what is wrong with a graph") {
  CHECK(has(faultsOf("\nv3:double = Add v4 1\nv4:double = Add 1 1\nReturn v3"), "not dominate"));
  CHECK(has(faultsOf("\nv3 = Guard true\nReturn nil"), "has no state"));
  CHECK(has(faultsOf("\nv3 = Guard true state=v0\nReturn nil"), "has no state"));
  CHECK(has(faultsOf("\nReturn nil\nv3 = Anchor"), "is misplaced"));
  CHECK(has(faultsOf(loopAround("v3:word = Phi v0")), "wrong number of inputs"));
  CHECK(has(faultsOf(R"(
  Branch v0 -> b1 b2
b1 <- b0
  v3:word = Load v0
  Return v3
b2 <- b0
  Return v3)"),
            "not dominate"));
}

}  // namespace
}  // namespace io::ir
