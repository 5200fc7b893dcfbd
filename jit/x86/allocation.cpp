#include "jit/x86/allocation.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

namespace io::x86 {
namespace {

using ir::Block;
using ir::Node;
using ir::Op;

// Each node has three positions: it reads, it clobbers the caller's registers, it writes.
enum Step : uint32_t { kRead, kClobber, kWrite, kStepCount };

struct Range {
  uint32_t first;
  uint32_t last;
};

// The positions at which a register or a stack slot is taken.
class Occupancy {
public:
  [[nodiscard]] bool isFree(const std::vector<Range>& ranges) const {
    bool isTaken = false;
    forEachWord(ranges, [&](size_t word, uint64_t bits) {
      return !(isTaken = word < words_.size() && (words_[word] & bits) != 0);
    });
    return !isTaken;
  }
  void take(const std::vector<Range>& ranges) {
    forEachWord(ranges, [&](size_t word, uint64_t bits) {
      if (word >= words_.size()) words_.resize(word + 1);
      words_[word] |= bits;
      return true;
    });
  }

private:
  template <class Visit>
  static void forEachWord(const std::vector<Range>& ranges, Visit visit) {
    for (const auto [first, last] : ranges) {
      for (size_t word = first / 64; word <= last / 64; ++word) {
        const uint64_t from = word == first / 64 ? UINT64_MAX << first % 64 : UINT64_MAX;
        const uint64_t to = word == last / 64 ? UINT64_MAX >> (63 - last % 64) : UINT64_MAX;
        if (!visit(word, from & to)) return;
      }
    }
  }

  std::vector<uint64_t> words_;
};

bool isTest(const Node& node) {
  return node.rep == ir::Rep::Boolean && node.op != Op::Phi && !node.isConstant();
}

bool usesTests(const Node& node) {
  return node.op == Op::Guard || node.op == Op::Branch || node.op == Op::Not || node.op == Op::And;
}

// The rare calls inside other nodes save the registers themselves.
bool clobbers(const Node& node) {
  return node.op == Op::Call || node.op == Op::Helper || node.op == Op::Query ||
         node.op == Op::Math || (node.op == Op::Modulo && node.rep == ir::Rep::Double);
}

class Allocator {
public:
  explicit Allocator(const ir::Graph& graph)
      : graph_(graph),
        values_(graph.nodeCount()),
        spans_(graph.blocks.size()),
        liveOutFor_(graph.blocks.size()) {
    result_.places.resize(graph.nodeCount());
    result_.isFolded.resize(graph.nodeCount());
  }

  Allocation run() {
    foldTests();
    number();
    std::vector<Life*> order;
    for (Life& value : values_) {
      if (value.uses.empty()) continue;
      findRanges(value);
      order.push_back(&value);
    }
    std::ranges::sort(order, [](const Life* a, const Life* b) {
      return a->priority != b->priority ? a->priority > b->priority : a < b;
    });
    for (const Life* value : order) result_.places[value->node->id] = place(*value);
    result_.stackSlots = slots_.size();
    return std::move(result_);
  }

private:
  struct Use {
    const Block* block;
    uint32_t position;
  };
  struct Life {
    const Node* node = nullptr;
    const Node* partner = nullptr;  // a phi and its input do well to share a place
    uint32_t start = 0;
    double priority = 0;
    std::vector<Use> uses;
    std::vector<Range> ranges;
  };

  void foldTests() {
    std::vector<uint32_t> counts(graph_.nodeCount());
    for (const Block* block : graph_.blocks) {
      for (const auto* list : {&block->phis, &block->nodes}) {
        for (const Node* node : *list) {
          for (const Node* input : node->inputs)
            counts[input->id] += usesTests(*node) && input->block == block ? 1 : 2;
        }
      }
    }
    for (const Block* block : graph_.blocks) {
      for (const Node* node : block->nodes)
        result_.isFolded[node->id] = isTest(*node) && counts[node->id] == 1 && node->cells.empty();
    }
  }

  static double weightOf(const Block& block) {
    double weight = 1;
    for (const Block* loop = block.loop; loop != nullptr; loop = loop->outerLoop) weight *= 6;
    return weight;
  }

  void use(const Node* value, Use where, double weight) {
    if (value->isConstant()) return;
    if (result_.isFolded[value->id]) {
      for (const Node* input : value->inputs) use(input, where, weight);
      return;
    }
    values_[value->id].uses.push_back(where);
    values_[value->id].priority += weight;
  }

  void define(const Node& node, uint32_t position) {
    values_[node.id].node = &node;
    values_[node.id].start = node.op == Op::Parameter ? 0 : position;
  }

  void number() {
    uint32_t next = 0;
    for (const Block* block : graph_.blocks) {
      const double weight = weightOf(*block);
      spans_[block->id].first = next;
      for (const Node* phi : block->phis) {
        define(*phi, next);
        if (!phi->cells.empty()) use(phi, {block, next}, weight);
      }
      next += kStepCount;
      for (const Node* node : block->nodes) {
        define(*node, next + kWrite);
        if (node->op != Op::Checkpoint && !result_.isFolded[node->id])
          noteUses(*node, next, weight);
        next += kStepCount;
      }
      spans_[block->id].last = next - 1;
    }
    for (const Block* block : graph_.blocks) {
      for (const Node* phi : block->phis) {
        for (size_t index = 0; index < phi->inputs.size(); ++index) {
          const Block* from = block->predecessors[index];
          use(phi->inputs[index], {from, spans_[from->id].last}, weightOf(*from));
          values_[phi->inputs[index]->id].partner = phi;
          values_[phi->id].partner = phi->inputs[index];
        }
      }
    }
  }

  void noteUses(const Node& node, uint32_t position, double weight) {
    for (const Node* input : node.inputs) use(input, {node.block, position + kRead}, weight);
    if (!node.cells.empty()) use(&node, {node.block, position + kWrite}, weight);
    if (node.state != nullptr) {
      // A Call writes its record first. Any other node may leave after its own call.
      const bool isCall = node.op == Op::Call;
      for (const Node* kept : node.state->inputs)
        use(kept, {node.block, position + (isCall ? kRead : kClobber)}, isCall ? weight : 0);
    }
    if (!clobbers(node)) return;
    const std::vector<Range> call{{position + kClobber, position + kClobber}};
    for (const Gpr gpr : kCallerSaved) gprs_[gpr].take(call);
    for (Occupancy& xmm : xmms_) xmm.take(call);
  }

  // Walks back from each use to the definition.
  void findRanges(Life& value) {
    const Block* home = value.node->block;
    for (std::vector<Use> pending = std::move(value.uses); !pending.empty();) {
      const auto [block, position] = pending.back();
      pending.pop_back();
      const uint32_t first = block == home ? value.start : spans_[block->id].first;
      if (!value.ranges.empty() && value.ranges.back().first == first) {
        value.ranges.back().last = std::max(value.ranges.back().last, position);
        continue;
      }
      value.ranges.push_back({first, position});
      if (block == home) continue;
      for (const Block* before : block->predecessors) {
        if (std::exchange(liveOutFor_[before->id], &value) != &value)
          pending.push_back({before, spans_[before->id].last});
      }
    }
    // Of two values that are used as much, the shorter lived leaves more room for others.
    uint32_t length = 0;
    for (const auto [first, last] : value.ranges) length += last - first;
    value.priority /= std::sqrt(length + 24.0);
  }

  bool tryPlace(const Life& value, Place place) {
    Occupancy& occupancy = place.kind == Place::Kind::Gpr   ? gprs_[place.number]
                           : place.kind == Place::Kind::Xmm ? xmms_[place.number]
                                                            : slots_[place.number];
    if (!occupancy.isFree(value.ranges)) return false;
    occupancy.take(value.ranges);
    if (place.kind == Place::Kind::Gpr) result_.usedGprs |= 1 << place.number;
    if (place.kind == Place::Kind::Xmm) result_.usedXmms |= 1 << place.number;
    return true;
  }

  Place place(const Life& value) {
    using Kind = Place::Kind;
    const Place liked = value.partner != nullptr && value.partner->rep == value.node->rep
                            ? result_.places[value.partner->id]
                            : Place();
    if (liked.kind != Kind::None && liked.kind != Kind::Stack && tryPlace(value, liked))
      return liked;
    // What only a checkpoint wants is not worth a register.
    if (value.priority > 0 && value.node->rep == ir::Rep::Double) {
      for (uint32_t xmm = xmm2 + 1; xmm < xmms_.size(); ++xmm) {
        if (tryPlace(value, {Kind::Xmm, xmm})) return {Kind::Xmm, xmm};
      }
    } else if (value.priority > 0) {
      for (const std::span<const Gpr> group :
           {std::span<const Gpr>(kCallerSaved), std::span<const Gpr>(kCalleeSaved)}) {
        for (const Gpr gpr : group) {
          if (tryPlace(value, {Kind::Gpr, gpr})) return {Kind::Gpr, gpr};
        }
      }
    }
    if (liked.kind == Kind::Stack && tryPlace(value, liked)) return liked;
    for (uint32_t slot = 0;; ++slot) {
      if (slot == slots_.size()) slots_.emplace_back();
      if (tryPlace(value, {Kind::Stack, slot})) return {Kind::Stack, slot};
    }
  }

  const ir::Graph& graph_;
  Allocation result_;
  std::vector<Life> values_;             // by node
  std::vector<Range> spans_;             // by block
  std::vector<const Life*> liveOutFor_;  // by block, the last value that was found to be
  std::array<Occupancy, 16> gprs_;
  std::array<Occupancy, 16> xmms_;
  std::vector<Occupancy> slots_;
};

}  // namespace

Allocation allocate(const ir::Graph& graph) { return Allocator(graph).run(); }

}  // namespace io::x86
