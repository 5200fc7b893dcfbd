#include "runtime/core/locals.h"

#include "runtime/core/slots.h"

namespace io {

const Type Locals::type{"Locals"};
const Type Call::type{"Call", copyMembers<Call>};

namespace {

// Scratch contexts with the same names share a layout, and so a shape.
struct ScratchLayouts {
  static constexpr size_t kSize = 64;
  Layout* recent[kSize] = {};
};

}  // namespace

uint32_t Layout::indexOf(const Symbol* name) const {
  for (size_t index = names.size(); index-- > 0;) {
    if (names[index] == name) return index;
  }
  return Shape::kAbsent;
}

Layout* makeLayout(State& state, std::span<Symbol* const> names, bool isScratch) {
  auto* layout = gcNew<Layout>();
  layout->isScratch = isScratch;
  layout->names.reserve(Layout::kFirstParameter + names.size());
  layout->names.push_back(isScratch ? nullptr : state.names.self);
  layout->names.push_back(isScratch ? nullptr : state.names.call);
  for (Symbol* name : names) {
    layout->names.push_back(name);
    if (name != nullptr && !std::exchange(name->isRedefined, true) && name->watch != nullptr) {
      name->watch->fire(state, {Change::Kind::Slot, name});
    }
  }
  layout->shape = gcNew<Shape>();
  layout->shape->type = &Locals::type;
  layout->shape->protos = {gcNew<Object*>(state.protos.locals), 1};
  layout->shape->layout = layout;
  return layout;
}

Locals* makeLocals(State& state, Layout& layout, Block* block, Value target, CallOrigin origin) {
  auto* locals = allocate<Locals>(state, layout.shape, layout.names.size() * sizeof(Value));
  locals->variables = locals->ownStorage();
  locals->block = block;
  locals->target = target;
  locals->origin = origin;
  locals->coroutine = state.coroutine;
  return locals;
}

Locals* makeScratchContext(State& state, Value caller, std::span<Symbol* const> names) {
  size_t hash = 0;
  for (const Symbol* name : names) hash = hash * 31 + (name != nullptr ? name->textHash : 0);
  Layout*& layout = state.extension<ScratchLayouts>().recent[hash % ScratchLayouts::kSize];
  if (layout == nullptr ||
      !std::equal(names.begin(), names.end(), layout->names.begin() + Layout::kFirstParameter,
                  layout->names.end())) {
    layout = makeLayout(state, names, true);
  }
  Locals* scratch = makeLocals(state, *layout, nullptr, caller,
                               {.message = nullptr, .slotContext = {}, .sender = caller});
  scratch->variables[Layout::kSelf] = caller;
  return scratch;
}

Value callOf(State& state, Locals& locals) {
  Value& variable = locals.variables[Layout::kCall];
  if (!variable.isSet()) {
    auto* call = allocate<Call>(state, state.shapes.call);
    call->locals = &locals;
    variable = call;
  }
  return variable;
}

}  // namespace io
