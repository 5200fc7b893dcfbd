#include "jit/deoptimization.h"

#include <cstring>

#include "interp/interpreter.h"
#include "interp/slow_paths.h"
#include "jit/policy.h"

namespace io {
namespace {

CompiledCode& codeOf(const FrameLink& record) {
  return *static_cast<const RecordDescriptor*>(record.descriptor)->code;
}

const FrameState& frameStateOf(const FrameLink& record) {
  const CompiledCode& code = codeOf(record);
  return code.compilation->states
      .states[static_cast<const RecordDescriptor*>(record.descriptor) - code.descriptors.data()];
}

template <class T>
T* pointerIn(Value word) {
  return reinterpret_cast<T*>(word.object());
}

// Otherwise the marker names its frame's Locals.
bool namesCall(uint64_t marker) { return marker % 2 != 0; }

// Builds the frames that a record stands for, and the objects that were never allocated.
class Inflater {
public:
  Inflater(State& state, Record& record)
      : state_(state),
        record_(record),
        recipe_(frameStateOf(record)),
        isLoop_(codeOf(record).unit->isLoop()),
        objects_(recipe_.objects.size()) {}

  void run() {
    assert(record_.frames == nullptr && !recipe_.frames.empty());
    record_.frames = gcArray<Frame*>(recipe_.frames.size());
    const Source* values = recipe_.values.data();
    for (size_t index = 0; index < recipe_.frames.size(); ++index) {
      buildFrame(index, values);
      values += kFrameValueCount + recipe_.frames[index].registerCount;
    }
    assert(values == recipe_.values.data() + recipe_.values.size());
    // A marker names a frame that needs its own values first. Contexts come before registers.
    for (const auto& [place, marker] : markers_) *place = contextOrCall(marker);
  }

  [[nodiscard]] Value plain(Source source) {
    const auto cell = [&] { return record_.cells()[source.payload]; };
    switch (source.kind) {
      case Source::Kind::Constant: return Value::fromBits(source.payload);
      case Source::Kind::Word: return Value::fromBits(cell());
      case Source::Kind::Double: return Value::fromArithmetic(std::bit_cast<double>(cell()));
      case Source::Kind::Integer: return Value(static_cast<int64_t>(cell()));
      case Source::Kind::Boolean: return state_.boolean(cell() != 0);
      case Source::Kind::Object: return object(source.payload);
      default:
        return senderOfRoot(state_, *pointerIn<CallOrigin>(plain(recipe_.values[kOriginValue])),
                            record_.parent);
    }
  }

private:
  Value object(size_t index) {
    if (objects_[index].isSet()) return objects_[index];
    const ObjectRecipe& recipe = recipe_.objects[index];
    auto* bytes = static_cast<char*>(state_.heap.allocate(recipe.bytes));
    objects_[index] = reinterpret_cast<Object*>(bytes);
    char* const storage = bytes + recipe.selfPointer.offset;
    if (recipe.selfPointer.via != 0)
      std::memcpy(bytes + recipe.selfPointer.via, &storage, sizeof(storage));
    for (const auto& [field, source] : recipe.fields) {
      const Value content = plain(source);
      std::memcpy((field.via != 0 ? storage : bytes) + field.offset, &content, sizeof(content));
    }
    return objects_[index];
  }

  Value contextOrCall(uint64_t marker) {
    size_t index = 0;
    while (recipe_.frames[index].id != marker / 2) ++index;
    const Value context = contextOf(state_, record_.frames[index]);
    return namesCall(marker) ? callOf(state_, *context.as<Locals>()) : context;
  }

  void put(Value& place, Source source) {
    place = source.kind == Source::Kind::Marker ? Value() : plain(source);
    if (source.kind == Source::Kind::Marker) markers_.emplace_back(&place, source.payload);
  }

  Frame* newFrame(size_t index, const Source* values) {
    const InlinedFrame& inlined = recipe_.frames[index];
    auto* frame = static_cast<Frame*>(
        state_.heap.allocate(sizeof(Frame) + inlined.registerCount * sizeof(Value)));
    frame->parent = index == 0 ? record_.parent : record_.frames[index - 1];
    frame->descriptor = inlined.chunk;
    frame->block = pointerIn<Block>(plain(values[kBlockValue]));
    frame->origin = pointerIn<CallOrigin>(plain(values[kOriginValue]));
    if (values[kSenderValue].kind != Source::Kind::Constant || values[kSenderValue].payload != 0) {
      auto* origin = gcNew<CallOrigin>(*frame->origin);
      put(origin->sender, values[kSenderValue]);
      frame->origin = origin;
    }
    put(frame->target, values[kTargetValue]);
    put(frame->context, values[kContextValue]);
    return frame;
  }

  void buildFrame(size_t index, const Source* values) {
    const InlinedFrame& inlined = recipe_.frames[index];
    Frame* frame = index == 0 && isLoop_ ? pointerIn<LoopEntry>(plain(values[kBlockValue]))->frame
                                         : newFrame(index, values);
    record_.frames[index] = frame;
    // Where there are Locals, the variables are theirs and not the record's.
    const bool hasLocals = inlined.chunk->layout != nullptr && frame->context.isSet();
    if (hasLocals) openLocals(*frame);
    for (size_t place = hasLocals ? inlined.chunk->variables : 0; place < inlined.registerCount;
         ++place) {
      put(frame->registers()[place], values[kFrameValueCount + place]);
    }
  }

  State& state_;
  Record& record_;
  const FrameState& recipe_;
  bool isLoop_;
  GcVector<Value> objects_;
  GcVector<std::pair<Value*, uint64_t>> markers_;
};

Frame* innermostFrame(State& state, Record& record) {
  if (record.frames == nullptr) Inflater(state, record).run();
  return record.frames[frameStateOf(record).frames.size() - 1];
}

Value existingContext(const FrameLink& link) {
  const auto& record = static_cast<const Record&>(link);
  const uint32_t cell = static_cast<const RecordDescriptor*>(link.descriptor)->contextCell;
  if (cell != UINT32_MAX) return Value::fromBits(record.cells()[cell]);
  const FrameState& recipe = frameStateOf(record);
  if (record.frames != nullptr) return record.frames[recipe.frames.size() - 1]->context;
  const Source& context = recipe.innermostContext();
  if (context.kind == Source::Kind::Constant) return Value::fromBits(context.payload);
  return {};
}

// Interprets the frames from the innermost out, each until it returns.
Value resume(State& state, Record& record, Resumption::Kind kind, Value value) {
  const FrameState& recipe = frameStateOf(record);
  const bool isLoop = codeOf(record).unit->isLoop();
  state.frame = innermostFrame(state, record);
  for (size_t index = recipe.frames.size(); index-- > 0; kind = Resumption::Kind::After) {
    const InlinedFrame& inlined = recipe.frames[index];
    Frame& frame = *record.frames[index];
    const Resumption resumption{kind, inlined.site, value};
    if (index == 0 && isLoop) {
      pointerIn<LoopEntry>(Inflater(state, record).plain(recipe.values[kBlockValue]))->resumption =
          resumption;
      break;
    }
    value = resumeFrame(state, *inlined.chunk, frame, resumption);
    state.frame = frame.parent;  // an interrupt may have ended it before it could run
    if (inlined.continuation == Continuation::AnswerTarget && !value.isStop()) value = frame.target;
    if (inlined.continuation == Continuation::RelayStop && value.isStop()) {
      value = relayDelegated(state, *contextOf(state, state.frame).as<Locals>(), value);
    }
  }
  return value;
}

// All that an exception needs of a frame that does not catch it is its line of the backtrace.
// Answers false, having done nothing, if the frames must be built all the same.
bool unwindInPlace(State& state, Record& record) {
  if (record.frames != nullptr || codeOf(record).unit->isLoop()) return false;
  const FrameState& recipe = frameStateOf(record);
  GcVector<const Source*> methods;
  const Source* values = recipe.values.data();
  for (const InlinedFrame& inlined : recipe.frames) {
    if (enclosingTry(inlined.site->region) != nullptr) return false;
    if (inlined.chunk->kind == Chunk::Kind::Method) {
      const Source& target = values[kTargetValue];
      if (target.kind == Source::Kind::Marker && namesCall(target.payload)) return false;
      methods.push_back(values);
    }
    values += kFrameValueCount + inlined.registerCount;
  }
  Inflater inflater(state, record);
  for (; !methods.empty(); methods.pop_back()) {
    const Source& target = methods.back()[kTargetValue];
    noteUnwinding(state, target.kind == Source::Kind::Marker ? Value() : inflater.plain(target),
                  pointerIn<CallOrigin>(inflater.plain(methods.back()[kOriginValue]))->message);
  }
  state.frame = record.parent;
  return true;
}

State& stateOf(const Record& record) { return *codeOf(record).state; }

}  // namespace

RecordDescriptor describeRecord(CompiledCode& code) {
  const auto inflate = [](State& state, FrameLink& record) {
    return innermostFrame(state, static_cast<Record&>(record));
  };
  return {{nullptr, 0, inflate, existingContext}, &code};
}

Value leaveAtGuard(Record& record, uint64_t exit) {
  State& state = stateOf(record);
  CompiledCode& code = codeOf(record);
  assert(state.stop == Stop::None && exit < code.compilation->states.exits.size());
  noteExit(state, code, code.compilation->states.exits[exit], code.exitCounts[exit],
           frameStateOf(record));
  return resume(state, record, Resumption::Kind::Before, Value());
}

Value leaveAfterCall(Record& record, Value result) {
  State& state = stateOf(record);
  CompiledCode& code = codeOf(record);
  const FrameState& recipe = frameStateOf(record);
  const ir::Reason reason = code.isInvalid != 0        ? ir::Reason::Invalidated
                            : record.frames != nullptr ? ir::Reason::SenderWanted
                                                       : ir::Reason::Stop;
  const size_t counter =
      code.compilation->states.exits.size() + (&recipe - code.compilation->states.states.data());
  noteExit(state, code, {recipe.frames.back().site, reason}, code.exitCounts[counter], recipe);
  if (result.isStop() && state.isUnwinding() && unwindInPlace(state, record)) return result;
  return resume(state, record, Resumption::Kind::After, result);
}

Value senderOfRoot(State& state, const CallOrigin& origin, FrameLink* parent) {
  return origin.sender.isSet() ? origin.sender : contextOf(state, parent);
}

}  // namespace io
