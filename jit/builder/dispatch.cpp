#include "jit/builder/dispatch.h"

#include "interp/send.h"
#include "jit/builder/branches.h"
#include "jit/builder/calls.h"
#include "jit/builder/checks.h"
#include "jit/builder/frames.h"
#include "jit/builder/generic_sends.h"
#include "jit/builder/guards.h"
#include "jit/builder/memory.h"
#include "jit/builder/pending_calls.h"
#include "jit/helpers.h"

namespace io::builder {
namespace {

using Kind = CacheEntry::Kind;

constexpr size_t kMostShapes = 6;
constexpr size_t kMostCallees = 6;
constexpr uint32_t kMostHops = 16;

// An owned shape may have been replaced since; its object is what was seen.
Shape* shapeSeenBy(const CacheEntry& profile) {
  return profile.owner != nullptr ? profile.owner->shape : profile.seenShape;
}

bool hasRun(const Site& site) { return !site.cache.isEmpty() || site.profile.tookSlowPath; }

std::vector<const CacheEntry*> profilesAt(const Site& site, uint32_t hops) {
  std::vector<const CacheEntry*> profiles;
  for (const CacheEntry& cached : site.cache) {
    const CacheEntry* each = &cached;
    const auto isSame = [&](const CacheEntry* other) {
      return shapeSeenBy(*other) == shapeSeenBy(*each);
    };
    if ((each->profile.hops >> hops & 1) != 0 && !shapeSeenBy(*each)->has(Shape::kForwarder) &&
        std::none_of(profiles.begin(), profiles.end(), isSame)) {
      profiles.push_back(each);
    }
  }
  return profiles;
}

// That of the shape, else of one that found the same, else null.
const ReceiverProfile* profileFor(const Site& site, const CacheEntry& entry) {
  const ReceiverProfile* best = nullptr;
  for (const CacheEntry& each : site.cache) {
    if (shapeSeenBy(each) == entry.seenShape) return &each.profile;
    if (each.kind == entry.kind && each.value == entry.value) best = &each.profile;
  }
  return best;
}

void forEachProfiledCode(Assembler& a, Callee callee,
                         const std::function<void(const Callee&)>& use);

Node* readVariable(Assembler& a, const Callee& callee, uint32_t index) {
  const Layout& layout = *callee.entry->seenShape->layout;
  if (Activation* frame = a.frameOf(callee.receiver))
    return index == Layout::kCall ? frame->call : read(a, *frame, index);
  if (index != Layout::kCall)
    return a.load(callee.receiver, a.variableField(layout, index), callee.anchor);
  Node* call = invoke(a, ir::Op::Helper, a.function(callOf), {a.stateNode(), callee.receiver});
  call->field = a.variableField(layout, index);
  return call;
}

void passToSelf(Assembler& a, const Callee& callee, uint32_t hops, const Nodes& arguments) {
  sendTo(a, readVariable(a, callee, Layout::kSelf), hops + 1, arguments);
}

// A slot or variable holds value, which may be data or something to run.
void useSlotValue(Assembler& a, Callee callee, Node* value, uint32_t hops, const Nodes& arguments) {
  const ReceiverProfile* profile = callee.observed;
  if (value->isOnly(ir::kAnyValue & ~ir::kSpecial) || profile == nullptr ||
      (profile->callees[0] == nullptr && !profile->hasManyCallees)) {
    expectPlain(a, value);
    return answer(a, value);
  }
  if (profile->hasManyCallees || hasFailed(a.site(), kFailedTwice)) {
    return callee.receiver->op == ir::Op::Marker
               ? performGenerically(a)
               : sendGenerically(a, callee.receiver, hops, arguments);
  }
  guardShape(a, value, a.state.shapes.method, nullptr);
  callee.value = value;
  forEachProfiledCode(a, callee, [&](const Callee& known) { useCallee(a, known, arguments); });
}

// Tells apart the codes that the block callee.value has had. If they are many, code stays null.
void forEachProfiledCode(Assembler& a, Callee callee,
                         const std::function<void(const Callee&)>& use) {
  const ReceiverProfile* profile = callee.observed;
  const auto made = a.known.blocks.find(callee.value);
  std::vector<Code*> codes;
  if (made != a.known.blocks.end() && !hasFailed(a.site(), kFailedOnce)) {
    codes.push_back(made->second.code);
  } else if (profile != nullptr && !profile->hasManyCallees && !hasFailed(a.site(), kFailedTwice)) {
    for (void* code : profile->callees) {
      if (code != nullptr) codes.push_back(static_cast<Code*>(code));
    }
  }
  if (codes.empty()) return use(callee);
  const Fact* fact = provenShape(a, callee.value);
  Node* actual = a.load(callee.value, IO_FIELD(ir::kOtherClass, Block, code),
                        fact != nullptr ? fact->anchor : callee.anchor);
  const std::function<void(size_t)> tryFrom = [&](size_t index) {
    Node* matches = a.same(actual, a.address(codes[index]));
    const auto matched = [&] {
      guard(a, matches, Reason::Callee);
      Callee known = callee;
      known.code = codes[index];
      // Each case of a pending call is known by its entry.
      if (index > 0) known.entry = a.code.keep(gcNew<CacheEntry>(*callee.entry));
      use(known);
    };
    if (index + 1 == codes.size()) return matched();
    branch(a, matches, matched, [&] { tryFrom(index + 1); });
  };
  tryFrom(0);
}

void sendToShape(Assembler& a, Node* receiver, uint32_t hops, const Nodes& arguments) {
  if (!a.isReached()) return;
  Site& site = a.site();
  const Fact* proven = provenShape(a, receiver);
  if (proven == nullptr) return leave(a, Reason::Shape);
  const Fact fact = *proven;
  if (hops == 0 && site.has(Site::kVariableA) && fact.shape->has(Shape::kActivatable)) {
    return performGenerically(a);
  }
  Object* owner =
      fact.shape->has(Shape::kOwned) ? Value::fromBits(receiver->imm).object() : nullptr;
  CacheEntry* entry = a.code.assumeSend(a.state, site, *fact.shape, owner);
  Callee callee{receiver, fact.anchor, entry,       profileFor(site, *entry),
                nullptr,  nullptr,     a.path.epoch};
  if (entry->kind == Kind::Uncached) return performGenerically(a);
  if (entry->kind == Kind::ToSelf) return passToSelf(a, callee, hops, arguments);
  expectPlainArguments(a, arguments);
  const bool wentToSelf = !profilesAt(site, hops + 1).empty();
  switch (entry->kind) {
    case Kind::OwnSlot:
    case Kind::HeldSlot: {
      const bool isOwn = entry->kind == Kind::OwnSlot;
      Object* holder = isOwn ? owner : entry->slotContext.object();
      const Symbol* name = (isOwn ? fact.shape : holder->shape)->names[entry->index];
      return useSlotValue(
          a, callee,
          a.load(isOwn ? receiver : a.constant(holder), a.slotField(name, entry->index),
                 isOwn ? fact.anchor : nullptr, ir::kAnyValue),
          hops, arguments);
    }
    case Kind::Constant:
      return isActivatable(entry->value)
                 ? performGenerically(a)
                 : useSlotValue(a, callee, a.constant(entry->value), hops, arguments);
    case Kind::Variable: {
      Node* value = readVariable(a, callee, entry->index);
      return branchOnSet(
          a, value, true, wentToSelf && entry->updates,
          [&] { useSlotValue(a, callee, value, hops, arguments); },
          [&] { entry->updates ? passToSelf(a, callee, hops, arguments) : performGenerically(a); });
    }
    case Kind::StoreVariable:
      if (!entry->updates) break;
      return branch(
          a, a.same(readVariable(a, callee, entry->index), a.unset()),
          [&] {
            if (fact.shape->layout->isScratch) return performGenerically(a);
            wentToSelf ? passToSelf(a, callee, hops, arguments) : leave(a, Reason::Type);
          },
          [&] { useCallee(a, callee, arguments); });
    case Kind::CallBlock:
      callee.value = receiver;
      return forEachProfiledCode(a, callee,
                                 [&](const Callee& known) { useCallee(a, known, arguments); });
    default: break;
  }
  if (!entry->stores()) callee.value = a.constant(entry->value);
  if (auto* block = entry->stores() ? nullptr : entry->value.as<Block>()) {
    a.code.assumeBlock(*block);
    callee.code = block->code;
  }
  useCallee(a, callee, arguments);
}

// Vectors come in several shapes, by how they were made. If the message finds the same primitive on
// all, one guard admits them, where branches would end an expression. Answers whether it did.
bool sendToAnyVector(Assembler& a, Node* receiver, std::span<const CacheEntry* const> profiles,
                     const Nodes& arguments) {
  const CacheEntry& first = *profiles[0];
  const bool clones = first.intrinsic == Intrinsic::Clone;
  if (profiles.size() == 1 || !first.acceptsReceiver ||
      (!clones && first.primitive().kernel == nullptr))
    return false;
  CacheEntry* entry = nullptr;
  for (const CacheEntry* each : profiles) {
    Shape& shape = *each->seenShape;
    if (shape.type != &Sequence::type || shape.has(Shape::kOwned | Shape::kActivatable) ||
        each->profile.itemType != first.profile.itemType ||
        (clones && shortcutShapeForClonesOf(shape) != shortcutShapeForClonesOf(*first.seenShape))) {
      return false;
    }
    entry = a.code.assumeSend(a.state, a.site(), shape, nullptr);
    if (entry->kind != Kind::Primitive || entry->value != first.value) return false;
  }

  Node* shape =
      a.load(receiver, kShapeField, guard(a, a.test(ir::Op::IsObject, {receiver}), Reason::Shape));
  Node* isOther = a.graph.boolean(true);
  for (const CacheEntry* each : profiles) {
    isOther = a.test(ir::Op::And,
                     {isOther, a.test(ir::Op::Not, {a.same(shape, a.address(each->seenShape))})});
  }
  Node* anchor = guard(a, a.test(ir::Op::Not, {isOther}), Reason::Shape);
  a.path.dropExpectation(receiver);
  expectPlainArguments(a, arguments);
  useCallee(a,
            {receiver, anchor, entry, &first.profile, a.constant(entry->value), nullptr,
             a.path.epoch, nullptr, false},
            arguments);
  return true;
}

// Many shapes usually share a few methods. The cache says which at run time, and those are inlined.
void dispatchByCallee(Assembler& a, Node* receiver, uint32_t hops, const Nodes& arguments) {
  Site& site = a.site();
  std::vector<CacheEntry*> callees;
  for (const CacheEntry& each : site.cache) {
    if (each.shape != nullptr && each.representative != nullptr &&
        each.intrinsic != Intrinsic::Clone && std::ranges::count(callees, each.representative) == 0)
      callees.push_back(each.representative);
  }
  if (callees.empty() || callees.size() > kMostCallees || receiver->op == ir::Op::Marker ||
      hasFailed(site, kGivenUpOnCallees)) {
    return sendGenerically(a, receiver, hops, arguments);
  }
  Node* found = invoke(a, ir::Op::Query, a.function(helpers::representativeFor),
                       {a.stateNode(), a.address(&site), receiver});
  found->type = ir::kAnything;
  const std::function<void(size_t)> tryFrom = [&](size_t index) {
    if (index == callees.size()) return sendGenerically(a, receiver, hops, arguments);
    CacheEntry* entry = callees[index];
    const auto matched = [&] {
      Callee callee{receiver,
                    a.add(ir::Op::Anchor, Rep::None, 0),
                    entry,
                    &entry->profile,
                    a.constant(entry->value),
                    nullptr,
                    a.path.epoch,
                    nullptr,
                    false};
      if (auto* block = entry->value.as<Block>()) {
        a.code.assumeBlock(*block);
        callee.code = block->code;
      }
      expectPlainArguments(a, arguments);
      useCallee(a, callee, arguments);
    };
    branch(a, a.same(found, a.address(entry)), matched, [&] { tryFrom(index + 1); });
  };
  tryFrom(0);
}

void dispatch(Assembler& a, Node* receiver, std::span<const CacheEntry* const> profiles,
              uint32_t hops, const Nodes& arguments) {
  Shape* shape = shapeSeenBy(*profiles[0]);
  Object* owner = profiles[0]->owner;
  const auto matched = [&] {
    guardShape(a, receiver, shape, owner);
    sendToShape(a, a.path.facts.refined(receiver), hops, arguments);
  };
  const auto others = [&] { dispatch(a, receiver, profiles.subspan(1), hops, arguments); };
  // The guard in a matched branch repeats its test, and so costs nothing.
  if (profiles.size() == 1) return matched();
  if (owner != nullptr) return branch(a, a.same(receiver, a.constant(owner)), matched, others);
  const auto isNumber = [&](const CacheEntry* each) {
    return each->seenShape == a.state.shapes.number;
  };
  if (isNumber(profiles[0]))
    return branch(a, a.test(ir::Op::IsNumber, {receiver}), matched, others);
  if (const auto numbers = std::find_if(profiles.begin(), profiles.end(), isNumber);
      numbers != profiles.end()) {
    std::vector<const CacheEntry*> reordered(profiles.begin(), profiles.end());
    std::swap(reordered[0], reordered[numbers - profiles.begin()]);
    return dispatch(a, receiver, reordered, hops, arguments);
  }
  Node* isObject = guard(a, a.test(ir::Op::IsObject, {receiver}), Reason::Shape);
  branch(a, a.same(a.load(receiver, kShapeField, isObject), a.address(shape)), matched, others);
}

}  // namespace

void expectPlainArguments(Assembler& a, const Nodes& arguments) {
  for (size_t index = 0; index < arguments.size(); ++index) {
    if (a.site().has(Site::kVariableB << index)) expectPlain(a, arguments[index]);
  }
}

void sendTo(Assembler& a, Node* receiver, uint32_t hops, const Nodes& arguments) {
  if (!a.isReached()) return;
  const Site& site = a.site();
  receiver = a.path.facts.refined(receiver);
  if (hasFailed(site, kGivenUp) || hops > kMostHops)
    return dispatchByCallee(a, receiver, hops, arguments);
  if (!hasRun(site)) return leave(a, Reason::Unreached);
  if (provenShape(a, receiver) != nullptr) return sendToShape(a, receiver, hops, arguments);

  std::vector<const CacheEntry*> profiles = profilesAt(site, hops);
  // The profile is shared by all callers, and what this one's value was a moment ago says more.
  const Fact* fact = a.path.facts.find(receiver);
  Shape* likely = fact != nullptr ? fact->shape : nullptr;
  if (receiver->isConstant() && receiver != a.unset())
    likely = Value::fromBits(receiver->imm).object()->shape;
  if (likely != nullptr && !hasFailed(site, kFailedOnce) &&
      !likely->has(Shape::kForwarder | Shape::kOwned) &&
      (site.profile.tookSlowPath ||
       std::any_of(profiles.begin(), profiles.end(),
                   [&](const CacheEntry* each) { return each->seenShape == likely; }))) {
    guardShape(a, receiver, likely, nullptr);
    return sendToShape(a, a.path.facts.refined(receiver), hops, arguments);
  }
  std::erase_if(profiles, [&](const CacheEntry* each) {
    const Node* sample = each->owner != nullptr ? a.constant(each->owner) : nullptr;
    const uint8_t type = sample != nullptr ? sample->type
                         : each->seenShape == a.state.shapes.number
                             ? ir::kNumber
                             : ir::kPlainObject | ir::kSpecial;
    return (receiver->type & type) == 0;
  });
  if (site.profile.tookSlowPath || profiles.size() > kMostShapes)
    return dispatchByCallee(a, receiver, hops, arguments);
  if (profiles.empty()) return leave(a, Reason::Shape);
  if (!sendToAnyVector(a, receiver, profiles, arguments))
    dispatch(a, receiver, profiles, hops, arguments);
}

void visitSend(Assembler& a, Site& site) {
  Node* receiver = read(a, site.a);
  if (site.op == Op::LookupOperator && (receiver->type == ir::kNumber || !hasRun(site))) {
    return startPendingCall(a, {.receiver = number(a, receiver)});
  }
  Nodes arguments;
  if (site.op == Op::Send1 || site.op == Op::Send2 || site.op == Op::Assign ||
      site.op == Op::Bind) {
    arguments.push_back(read(a, site.b));
  }
  if (site.op == Op::Send2) arguments.push_back(read(a, site.c));
  if (site.op != Op::LookupOperator || !site.profile.wentOn)
    return sendTo(a, receiver, 0, arguments);
  branch(
      a, a.test(ir::Op::IsNumber, {receiver}),
      [&] { startPendingCall(a, {.receiver = number(a, receiver)}); },
      [&] { sendTo(a, receiver, 0, arguments); });
}

void visitLoadVariable(Assembler& a, Site& load) {
  const bool wasUnset = !load.cache.isEmpty();
  if (load.profile.tookSlowPath || hasFailed(load, kGivenUp)) return performGenerically(a);
  Node* value = read(a, load.a);
  branchOnSet(
      a, value, load.profile.wentOn, wasUnset,
      [&] {
        expectPlain(a, value);
        answer(a, value);
      },
      [&] {
        load.has(Site::kToContext) ? performGenerically(a)
                                   : sendTo(a, read(a, Layout::kSelf), 0, {});
      });
}

}  // namespace io::builder
