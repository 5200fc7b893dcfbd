// The IR as text, for --jit-dump=ir and for the tests of the passes:
//
//   b1 <- b0 b2 entry=v1
//     v2:double = Add v0 1 integral state=v1
//     Branch v3 -> b2 b3
//
// Constants stand in place: a number, true, false, nil, or @ and an address.
#include <algorithm>
#include <charconv>
#include <sstream>
#include <stdexcept>

#include "jit/ir/ir.h"

namespace io::ir {
namespace {

#define IO_IR_NAME(name, properties) #name,
constexpr const char* kOpNames[] = {IO_IR_OPS(IO_IR_NAME)};
#undef IO_IR_NAME
constexpr const char* kRepNames[] = {"", "word", "double", "integer", "boolean"};
constexpr const char* kFlagNames[] = {"integral",       "small",    "checksRange", "checksSign",
                                      "neverOverflows", "volatile", "borrows",     "recycles",
                                      "repeatable",     "mayStop"};

class Printer {
public:
  explicit Printer(const Graph& graph) : graph_(graph) {
    for (const Block* block : graph.blocks) {
      for (const auto* list : {&block->phis, &block->nodes}) {
        for (const Node* node : *list) {
          if (!node->is(kEnds)) numbers_.emplace(node, numbers_.size());
        }
      }
    }
    for (const Block* block : graph.blocks) print(*block);
  }

  std::ostringstream text;

private:
  void printConstant(const Node& node) {
    const Environment& environment = graph_.environment;
    const auto bits = static_cast<uint64_t>(node.imm);
    if (node.type == kNumber) {
      char digits[32];
      text << std::string(digits, std::to_chars(digits, std::end(digits), node.number()).ptr);
    } else if (node.rep == Rep::Boolean || node.type == kBoolean) {
      text << (bits == (node.rep == Rep::Boolean ? 1 : environment.trueValue) ? "true" : "false");
    } else if (node.type == kNil) {
      text << "nil";
    } else {
      text << '@' << std::hex << bits << std::dec;
    }
  }

  void printOperand(const Node& node) {
    if (node.isConstant()) return printConstant(node);
    if (node.op == Op::Marker) {
      text << (node.imm % 2 == 0 ? "locals" : "call") << node.imm / 2;
    } else if (node.op != Op::Virtual) {
      const auto found = numbers_.find(&node);
      text << 'v' << (found != numbers_.end() ? std::to_string(found->second) : "?");
    } else if (std::find(open_.begin(), open_.end(), &node) != open_.end()) {
      text << "{...}";
    } else {
      open_.push_back(&node);
      text << '{';
      for (const Node* const& field : node.inputs) {
        if (&field != node.inputs.data()) text << ' ';
        printOperand(*field);
      }
      text << '}';
      open_.pop_back();
    }
  }

  void printNamed(const char* name, const Node* node) {
    if (node == nullptr) return;
    text << ' ' << name << '=';
    printOperand(*node);
  }

  void print(const Node& node) {
    text << "  ";
    if (!node.is(kEnds)) {
      printOperand(node);
      text << (node.rep == Rep::None ? "" : ":") << kRepNames[static_cast<int>(node.rep)] << " = ";
    }
    text << nameOf(node.op);
    for (const Node* input : node.inputs) {
      text << ' ';
      printOperand(*input);
    }
    if (node.imm != 0) text << " imm=" << node.imm;
    if (node.firstInArray != UINT8_MAX) text << " array=" << int{node.firstInArray};
    if (node.field.aliasClass != 0) text << " class=" << node.field.aliasClass;
    if (node.field.via != 0) text << " via=" << node.field.via;
    if (node.field.offset != 0) text << " offset=" << node.field.offset;
    if (node.reads != 0) text << " reads=" << node.reads;
    if (node.writes != 0) text << " writes=" << node.writes;
    for (size_t bit = 0; bit < std::size(kFlagNames); ++bit) {
      if (node.has(1 << bit)) text << ' ' << kFlagNames[bit];
    }
    printNamed("state", node.state);
    printNamed("anchor", node.anchor);
    if (node.is(kEnds) && !node.block->successors.empty()) {
      text << " ->";
      for (const Block* successor : node.block->successors) text << " b" << successor->id;
    }
    text << '\n';
  }

  void print(const Block& block) {
    text << 'b' << block.id << (block.predecessors.empty() ? "" : " <-");
    for (const Block* predecessor : block.predecessors) text << " b" << predecessor->id;
    printNamed("entry", block.entryState);
    text << '\n';
    for (const Node* phi : block.phis) print(*phi);
    for (const Node* node : block.nodes) print(*node);
  }

  const Graph& graph_;
  std::map<const Node*, size_t> numbers_;
  std::vector<const Node*> open_;
};

template <size_t count>
size_t indexIn(const char* const (&names)[count], const std::string& name) {
  return std::find(names, names + count, name) - names;
}

class Parser {
public:
  explicit Parser(Graph& graph) : graph_(graph) {}

  void parseLine(const std::string& line) {
    std::istringstream words(line);
    std::string word;
    if (!(words >> word)) return;
    if (word[0] == 'b') return parseHeading(word, words);
    Node* node = word[0] == 'v' ? parseResult(word, words) : graph_.make(Op::Exit, Rep::None, 0);
    if (indexIn(kOpNames, word) == std::size(kOpNames)) throw std::invalid_argument(line);
    node->op = static_cast<Op>(indexIn(kOpNames, word));
    if (node->op == Op::Allocate) node->type = kPlainObject;
    node->block = block_;
    (node->op == Op::Phi ? block_->phis : block_->nodes).push_back(node);
    while (words >> word) parseAttribute(*node, word);
  }

private:
  Block* blockNamed(const std::string& name) {
    const size_t index = std::stoul(name.substr(1));
    while (graph_.blocks.size() <= index) graph_.addBlock();
    return graph_.blocks[index];
  }

  Node* operand(const std::string& word) {
    if (word == "true" || word == "false") return graph_.boolean(word == "true");
    if (word == "nil") return graph_.constant(graph_.environment.nil, Rep::Word, kNil);
    if (word[0] == '@') return graph_.word(std::stoull(word.substr(1), nullptr, 16));
    if (word[0] != 'v') return graph_.number(std::stod(word));
    Node*& node = nodes_[word];
    if (node == nullptr) node = graph_.make(Op::Parameter, Rep::None, kAnyValue);
    return node;
  }

  void parseHeading(std::string& word, std::istream& words) {
    block_ = blockNamed(word);
    while (words >> word) {
      if (word[0] == 'b') block_->predecessors.push_back(blockNamed(word));
      if (word.starts_with("entry=")) block_->entryState = operand(word.substr(6));
    }
  }

  // Leaves the name of the operation in word.
  Node* parseResult(std::string& word, std::istream& words) {
    const size_t colon = word.find(':');
    Node* node = operand(word.substr(0, colon));
    if (colon != std::string::npos) {
      node->rep = static_cast<Rep>(indexIn(kRepNames, word.substr(colon + 1)));
    }
    if (node->rep > Rep::Word) node->type = node->rep == Rep::Boolean ? kBoolean : kNumber;
    words >> word >> word;
    return node;
  }

  void parseAttribute(Node& node, const std::string& word) {
    const size_t equals = word.find('=');
    const std::string key = word.substr(0, equals);
    const std::string value = word.substr(equals + 1);
    if (const size_t bit = indexIn(kFlagNames, word); bit < std::size(kFlagNames)) {
      node.flags |= 1 << bit;
    } else if (key == "state" || key == "anchor") {
      (key == "state" ? node.state : node.anchor) = operand(value);
    } else if (key == "class" || key == "offset") {
      (key == "class" ? node.field.aliasClass : node.field.offset) = std::stoul(value);
    } else if (key == "reads" || key == "writes") {
      (key == "reads" ? node.reads : node.writes) = std::stoul(value);
    } else if (key == "via") {
      node.field.via = std::stoul(value);
    } else if (key == "array") {
      node.firstInArray = std::stoul(value);
    } else if (key == "imm") {
      node.imm = std::stoll(value);
    } else if (word[0] == 'b') {
      block_->successors.push_back(blockNamed(word));
    } else if (word != "->") {
      node.inputs.push_back(operand(word));
    }
  }

  Graph& graph_;
  Block* block_ = nullptr;
  std::map<std::string, Node*> nodes_;
};

}  // namespace

const char* nameOf(Op op) { return kOpNames[static_cast<size_t>(op)]; }

const char* nameOf(Reason reason) {
  switch (reason) {
    case Reason::Finished: return "finished";
    case Reason::Interrupt: return "interrupted";
    case Reason::Stress: return "stress";
    case Reason::Unreached: return "code that had never run";
    case Reason::Shape: return "unexpected receiver";
    case Reason::Type: return "unexpected type";
    case Reason::Callee: return "unexpected callee";
    case Reason::Bounds: return "index out of range";
    case Reason::Items: return "unexpected items";
    case Reason::Declined: return "a primitive met an unusual case";
    case Reason::Integer: return "not a small enough integer";
    case Reason::Hoisted: return "a check moved out of a loop";
    case Reason::Stop: return "exception or stop";
    case Reason::Invalidated: return "an assumption changed";
    case Reason::SenderWanted: return "a callee asked for its sender";
  }
  return "";
}

std::string toText(const Graph& graph) { return Printer(graph).text.str(); }

void parse(Graph& graph, const std::string& text) {
  Parser parser(graph);
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) parser.parseLine(line);
  graph.analyze();
}

}  // namespace io::ir
