// Words are i64 throughout. The collector is conservative and sees pointers into the middle of an
// object, so LLVM may keep them wherever it likes.
#include "jit/llvm/lowering.h"

#include <llvm/IR/DIBuilder.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/Module.h>

#include <bit>

#include "jit/llvm/chain_lowering.h"
#include "simd/item_type.h"

namespace io {
namespace {

using ir::Node;
using ir::Op;
using ir::Rep;
using llvm::BasicBlock;
using llvm::Value;

class Lowering {
public:
  Lowering(const ir::Graph& graph, const Positions* positions, llvm::Module& module,
           const std::string& name)
      : graph_(graph),
        positions_(positions),
        runtime_(graph.environment),
        context_(module.getContext()),
        b_(context_),
        word_(b_.getInt64Ty()),
        values_(graph.nodeCount()),
        aliasRoot_(llvm::MDBuilder(context_).createTBAARoot("io")),
        likely_(llvm::MDBuilder(context_).createBranchWeights(100000, 1)) {
    function_ =
        llvm::Function::Create(wordFunction(5), llvm::Function::ExternalLinkage, name, module);
    function_->addFnAttr(llvm::Attribute::NoUnwind);
    function_->addFnAttr("no-jump-tables", "true");
    if (positions != nullptr) askForLineTable(module);
  }

  void run() {
    emitPrologue();
    for (size_t count = graph_.blocks.size(); count-- > 0;) starts_.push_back(newBlock());
    b_.CreateBr(starts_[0]);
    for (const ir::Block* block : graph_.blocks) {
      b_.SetInsertPoint(starts_[block->id]);
      for (const Node* phi : block->phis) values_[phi->id] = b_.CreatePHI(typeOf(phi->rep), 2);
      for (const Node* phi : block->phis) spillEarly(*phi);
      for (const Node* node : block->nodes) {
        if (positions_ != nullptr) locate(*node);
        values_[node->id] = emit(*node);
        if (node->op != Op::Checkpoint) spillEarly(*node);
      }
      ends_.push_back(b_.GetInsertBlock());
    }
    for (const ir::Block* block : graph_.blocks) {
      for (const Node* phi : block->phis) {
        for (size_t index = 0; index < phi->inputs.size(); ++index) {
          llvm::cast<llvm::PHINode>(values_[phi->id])
              ->addIncoming(of(phi->inputs[index]), ends_[block->predecessors[index]->id]);
        }
      }
    }
  }

private:
  // Positions

  void askForLineTable(llvm::Module& module) {
    module.addModuleFlag(llvm::Module::Warning, "Debug Info Version", llvm::DEBUG_METADATA_VERSION);
    llvm::DIBuilder debug(module);
    llvm::DIFile* file = debug.createFile("positions", "");
    debug.createCompileUnit(llvm::dwarf::DW_LANG_C, file, "io", true, "", 0, "",
                            llvm::DICompileUnit::LineTablesOnly);
    function_->setSubprogram(
        debug.createFunction(file, function_->getName(), "", file, 0,
                             debug.createSubroutineType(debug.getOrCreateTypeArray({})), 0,
                             llvm::DINode::FlagZero, llvm::DISubprogram::SPFlagDefinition));
    debug.finalize();
  }

  // A node without a position shares that of the one before.
  void locate(const Node& node) {
    if (const uint32_t line = positions_->ofNode(node.id))
      b_.SetCurrentDebugLocation(
          llvm::DILocation::get(context_, line, 0, function_->getSubprogram()));
  }

  // Types, constants and memory

  llvm::FunctionType* wordFunction(size_t count) {
    return llvm::FunctionType::get(word_, std::vector<llvm::Type*>(count, word_), false);
  }
  llvm::Type* typeOf(Rep rep) {
    if (rep == Rep::Double) return b_.getDoubleTy();
    return rep == Rep::Boolean ? b_.getInt1Ty() : word_;
  }
  BasicBlock* newBlock() { return BasicBlock::Create(context_, "", function_); }
  Value* word(uint64_t bits) { return b_.getInt64(bits); }

  Value* of(const Node* node) {
    if (!node->isConstant()) return values_[node->id];
    if (node->rep == Rep::Double)
      return llvm::ConstantFP::get(b_.getDoubleTy(), std::bit_cast<double>(node->imm));
    return node->rep == Rep::Boolean ? b_.getInt1(node->imm != 0) : word(node->imm);
  }

  // A fold may leave true or false, as a word, where a condition is expected.
  Value* condition(const Node* node) {
    return node->rep == Rep::Boolean ? of(node)
                                     : b_.CreateICmpEQ(of(node), word(runtime_.trueValue));
  }
  Value* asWord(const Node* node) {
    if (node->rep != Rep::Boolean) return of(node);
    return b_.CreateSelect(of(node), word(runtime_.trueValue), word(runtime_.falseValue));
  }

  Value* pointer(Value* address, uint64_t offset = 0) {
    if (!address->getType()->isPointerTy()) address = b_.CreateIntToPtr(address, b_.getPtrTy());
    return offset == 0 ? address : b_.CreateConstGEP1_64(b_.getInt8Ty(), address, offset);
  }

  template <class Access>
  Access* tagged(Access* access, uint32_t aliasClass) {
    llvm::MDNode*& tag = aliasTags_[aliasClass];
    if (tag == nullptr) {
      llvm::MDBuilder metadata(context_);
      auto* type = metadata.createTBAAScalarTypeNode(std::to_string(aliasClass), aliasRoot_);
      tag = metadata.createTBAAStructTagNode(type, type, 0);
    }
    access->setMetadata(llvm::LLVMContext::MD_tbaa, tag);
    return access;
  }
  // Classes of our own, beside those of the IR.
  enum : uint32_t { kStorageClass = UINT32_MAX - 3, kRuntimeClass, kFreeListClass };

  llvm::LoadInst* load(llvm::Type* type, Value* address, uint32_t aliasClass) {
    return tagged(b_.CreateLoad(type, address), aliasClass);
  }
  llvm::StoreInst* store(Value* value, Value* address, uint32_t aliasClass) {
    return tagged(b_.CreateStore(value, address), aliasClass);
  }
  // Of a flag that another thread, a signal or the collector may set.
  Value* loadAfresh(llvm::Type* type, uint64_t address, uint32_t aliasClass) {
    llvm::LoadInst* value = load(type, pointer(word(address)), aliasClass);
    value->setVolatile(true);
    return value;
  }

  Value* addressOf(const Node& access) {
    Value* base = of(access.inputs[0]);
    if (access.field.via != 0)
      base = load(b_.getPtrTy(), pointer(base, access.field.via), kStorageClass);
    return pointer(base, access.field.offset);
  }

  llvm::CallInst* call(Value* function, llvm::ArrayRef<Value*> arguments) {
    llvm::CallInst* result =
        b_.CreateCall(wordFunction(arguments.size()), pointer(function), arguments);
    result->setDoesNotThrow();
    return result;
  }

  // Runs slow unless holds, and answers the block that it ended in.
  template <class Slow>
  BasicBlock* unless(Value* holds, Slow slow) {
    BasicBlock* rarely = newBlock();
    BasicBlock* after = newBlock();
    b_.CreateCondBr(holds, after, rarely, likely_);
    b_.SetInsertPoint(rarely);
    slow();
    rarely = b_.GetInsertBlock();
    b_.CreateBr(after);
    b_.SetInsertPoint(after);
    return rarely;
  }

  // fast if holds, else what slow answers.
  template <class Slow>
  Value* orElse(Value* holds, Value* fast, Slow slow) {
    BasicBlock* before = b_.GetInsertBlock();
    Value* other = nullptr;
    BasicBlock* rarely = unless(holds, [&] { other = slow(); });
    llvm::PHINode* result = b_.CreatePHI(fast->getType(), 2);
    result->addIncoming(fast, before);
    result->addIncoming(other, rarely);
    return result;
  }

  // The frame record and the ways to leave

  Value* recordWord(uint32_t index) { return pointer(record_, index * sizeof(uint64_t)); }
  Value* recordAddress() { return b_.CreatePtrToInt(record_, word_); }

  void emitPrologue() {
    size_t mostInArray = 1;
    for (const ir::Block* block : graph_.blocks) {
      for (const Node* node : block->nodes) {
        makesCalls_ |= node->op == Op::Call;
        if (node->firstInArray < node->inputs.size()) {
          mostInArray = std::max(mostInArray, node->inputs.size() - node->firstInArray);
        }
      }
    }
    b_.SetInsertPoint(newBlock());
    record_ =
        b_.CreateAlloca(llvm::ArrayType::get(word_, ir::kRecordHeaderWords + graph_.cellCount));
    array_ = b_.CreateAlloca(llvm::ArrayType::get(word_, mostInArray));
    if (!makesCalls_) return;

    BasicBlock* stackIsLow = newBlock();
    BasicBlock* body = newBlock();
    Value* limit = load(word_, pointer(word(runtime_.stackLimitAddress)), kRuntimeClass);
    b_.CreateCondBr(b_.CreateICmpUGE(recordAddress(), limit), body, stackIsLow, likely_);
    b_.SetInsertPoint(stackIsLow);
    std::vector<Value*> arguments;
    for (llvm::Argument& argument : function_->args()) arguments.push_back(&argument);
    arguments.push_back(word(runtime_.code));
    b_.CreateRet(call(word(runtime_.onNewSegment), arguments));
    b_.SetInsertPoint(body);
    linkRecord();
  }

  void linkRecord() {
    Value* top = pointer(word(runtime_.frameAddress));
    b_.CreateStore(load(word_, top, kRuntimeClass), recordWord(0));
    b_.CreateStore(word(0), recordWord(2));
    store(recordAddress(), top, kRuntimeClass);
  }

  void spill(const Node* value, uint32_t cell) {
    Value* bits = value->rep == Rep::Boolean ? b_.CreateZExt(of(value), word_) : of(value);
    b_.CreateStore(bits, recordWord(ir::kRecordHeaderWords + cell));
  }
  void spillEarly(const Node& node) {
    if (!node.cells.empty()) spill(&node, node.cells[0]);
  }
  void writeRecord(const Node& checkpoint) {
    for (size_t index = 0; index < checkpoint.inputs.size(); ++index) {
      spill(checkpoint.inputs[index], checkpoint.cells[index]);
    }
    b_.CreateStore(word(checkpoint.imm), recordWord(1));
  }

  // A block that starts with a phi, and is filled by emitBody(phi) when it is first wanted.
  template <class EmitBody>
  BasicBlock* sharedBlock(llvm::PHINode*& phi, Value* incoming, EmitBody emitBody) {
    if (phi == nullptr) {
      const llvm::IRBuilderBase::InsertPointGuard guard(b_);
      b_.SetInsertPoint(newBlock());
      phi = b_.CreatePHI(word_, 2);
      emitBody(phi);
    }
    phi->addIncoming(incoming, b_.GetInsertBlock());
    return phi->getParent();
  }

  // All guards of one checkpoint share its stores, and all checkpoints share the call.
  BasicBlock* exitFor(const Node& node) {
    return sharedBlock(exits_[node.state], word(node.exit), [&](Value* number) {
      writeRecord(*node.state);
      b_.CreateBr(sharedBlock(leave_, number, [&](Value* exit) {
        if (!makesCalls_) linkRecord();
        b_.CreateRet(call(word(runtime_.leave), {recordAddress(), exit}));
      }));
    });
  }

  void continueIf(Value* holds, BasicBlock* otherwise) {
    BasicBlock* next = newBlock();
    b_.CreateCondBr(holds, next, otherwise, likely_);
    b_.SetInsertPoint(next);
  }
  void require(Value* holds, const Node& node) { continueIf(holds, exitFor(node)); }

  Value* emitCall(const Node& node) {
    std::vector<Value*> arguments;
    for (size_t index = 1; index < node.inputs.size(); ++index) {
      if (index < node.firstInArray) {
        arguments.push_back(asWord(node.inputs[index]));
      } else {
        b_.CreateStore(asWord(node.inputs[index]),
                       pointer(array_, (index - node.firstInArray) * sizeof(uint64_t)));
      }
    }
    if (node.firstInArray != UINT8_MAX) {
      arguments.insert(arguments.begin() + node.imm, b_.CreatePtrToInt(array_, word_));
    }
    if (node.op != Op::Call) {
      Value* result = call(of(node.inputs[0]), arguments);
      if (node.state != nullptr) require(b_.CreateIsNotNull(result), node);
      return result;
    }

    writeRecord(*node.state);
    Value* result = call(of(node.inputs[0]), arguments);
    const auto leave = [&] {
      return sharedBlock(leaveAfterCall_, result, [&](Value* answer) {
        b_.CreateRet(call(word(runtime_.leaveAfterCall), {recordAddress(), answer}));
      });
    };
    Value* invalid = load(word_, pointer(word(runtime_.invalidAddress)), kRuntimeClass);
    Value* alarm = b_.CreateOr(invalid, b_.CreateLoad(word_, recordWord(2)));
    Value* isQuiet = b_.CreateIsNull(alarm);
    continueIf(node.has(ir::kMayStop) ? isQuiet : b_.CreateAnd(isQuiet, b_.CreateIsNotNull(result)),
               leave());
    return result;
  }

  // Objects

  Value* emitAllocate(const Node& node) {
    constexpr uint64_t kGranule = 16;
    const uint64_t list =
        runtime_.freeListsAddress + (node.imm + kGranule - 1) / kGranule * sizeof(uint64_t);
    Value* head = loadAfresh(word_, list, kFreeListClass);
    Value* object = orElse(b_.CreateIsNotNull(head), head, [&] {
      llvm::CallInst* refilled =
          call(word(runtime_.refill), {word(runtime_.state), word(node.imm)});
      refilled->setOnlyAccessesInaccessibleMemory();
      return refilled;
    });
    // The link is where the shape goes.
    store(load(word_, pointer(object), ir::kShapeClass), pointer(word(list)), kFreeListClass)
        ->setVolatile(true);
    if (node.field.via != 0) {
      store(pointer(object, node.field.offset), pointer(object, node.field.via), kStorageClass);
    }
    return object;
  }

  void emitAppend(const Node& node) {
    Value* list = of(node.inputs[0]);
    Value* size = load(word_, pointer(list, runtime_.listSizeOffset), ir::kListClass);
    Value* capacity = load(word_, pointer(list, runtime_.listCapacityOffset), ir::kListClass);
    unless(b_.CreateICmpULT(size, capacity), [&] {
      require(b_.CreateIsNotNull(call(word(runtime_.growList), {word(runtime_.state), list})),
              node);
    });
    Value* items = load(word_, pointer(list, runtime_.listItemsOffset), ir::kListClass);
    store(asWord(node.inputs[1]), b_.CreateGEP(word_, pointer(items), size), ir::kItemClass);
    store(b_.CreateAdd(size, word(1)), pointer(list, runtime_.listSizeOffset), ir::kListClass);
  }

  Value* emitItemAccess(const Node& node) {
    const bool holdsValues = node.imm == ir::kValueItems;
    const auto item = static_cast<simd::ItemType>(node.imm);
    llvm::Type* type = word_;
    if (!holdsValues) {
      type = !simd::isFloat(item)              ? b_.getIntNTy(simd::sizeOf(item) * 8)
             : item == simd::ItemType::Float32 ? b_.getFloatTy()
                                               : b_.getDoubleTy();
    }
    const uint32_t aliasClass = holdsValues ? ir::kItemClass : ir::kElementClass;
    Value* address = b_.CreateGEP(type, pointer(of(node.inputs[0])), of(node.inputs[1]));
    if (node.op == Op::StoreItem) {
      Value* value = asWord(node.inputs[2]);
      return store(
          type->isIntegerTy() ? b_.CreateTrunc(value, type) : b_.CreateFPTrunc(value, type),
          address, aliasClass);
    }
    Value* value = load(type, address, aliasClass);
    if (!type->isIntegerTy()) return b_.CreateFPExt(value, b_.getDoubleTy());
    return b_.CreateIntCast(value, word_, !holdsValues && !simd::isUnsigned(item));
  }

  Value* isNumber(Value* value) { return b_.CreateICmpUGE(value, word(ir::kNumberOffset)); }
  Value* isObject(Value* value) {
    return b_.CreateICmpULT(b_.CreateSub(value, word(1)), word(ir::kNumberOffset - 1));
  }

  // Without a branch, which would cost LLVM more time than the loads cost the program. A number
  // is tested as the object that Environment names for that.
  Value* emitIsPlain(const Node& node) {
    Value* value = asWord(node.inputs[0]);
    Value* object = b_.CreateSelect(isNumber(value), word(runtime_.plainObject), value);
    if ((node.inputs[0]->type & ir::kUnset) != 0) {
      object = b_.CreateSelect(b_.CreateIsNull(value), word(runtime_.specialObject), object);
    }
    Value* shape = load(word_, pointer(object), ir::kShapeClass);
    Value* flags = load(b_.getInt8Ty(), pointer(shape, runtime_.shapeFlagsOffset), ir::kOtherClass);
    return b_.CreateIsNull(b_.CreateAnd(flags, runtime_.specialFlags));
  }

  // Numbers

  Value* fits54Bits(Value* value) {
    return b_.CreateICmpULT(b_.CreateSub(value, word(ir::kLeastInteger)), word(uint64_t{1} << 54));
  }

  Value* emitToInteger(const Node& node) {
    Value* number = of(node.inputs[0]);
    Value* whole =
        b_.CreateFreeze(b_.CreateFPToSI(number, node.has(ir::kSmall) ? b_.getInt32Ty() : word_));
    // Comparing bits also rules out negative zero.
    Value* isExact =
        b_.CreateICmpEQ(b_.CreateBitCast(b_.CreateSIToFP(whole, b_.getDoubleTy()), word_),
                        b_.CreateBitCast(number, word_));
    require(node.has(ir::kSmall) ? isExact : b_.CreateAnd(isExact, fits54Bits(whole)), node);
    return b_.CreateSExt(whole, word_);
  }

  Value* emitBox(const Node* value) {
    if (value->rep == Rep::Boolean || value->rep == Rep::Word) return asWord(value);
    Value* number =
        value->rep == Rep::Integer ? b_.CreateSIToFP(of(value), b_.getDoubleTy()) : of(value);
    return b_.CreateAdd(b_.CreateBitCast(number, word_), word(ir::kNumberOffset));
  }

  Value* emitMultiply(const Node& node, Value* a, Value* b) {
    Value* product = nullptr;
    if (node.has(ir::kChecksRange)) {
      Value* pair = b_.CreateBinaryIntrinsic(llvm::Intrinsic::smul_with_overflow, a, b);
      require(b_.CreateNot(b_.CreateExtractValue(pair, 1)), node);
      product = b_.CreateExtractValue(pair, 0);
    } else {
      product = b_.CreateNSWMul(a, b);
    }
    if (node.has(ir::kChecksSign)) {
      require(b_.CreateOr(b_.CreateIsNotNull(product), b_.CreateIsNotNeg(b_.CreateOr(a, b))), node);
    }
    return product;
  }

  Value* emitIntegerOperation(const Node& node, Value* a, Value* b) {
    switch (node.op) {
      case Op::Add: return b_.CreateNSWAdd(a, b);
      case Op::Subtract: return b_.CreateNSWSub(a, b);
      case Op::Multiply: return emitMultiply(node, a, b);
      case Op::Modulo:
        if (node.has(ir::kChecksSign))
          require(b_.CreateAnd(b_.CreateIsNotNeg(a), b_.CreateICmpSGT(b, word(0))), node);
        return b_.CreateURem(a, b);
      case Op::Abs: return b_.CreateBinaryIntrinsic(llvm::Intrinsic::abs, a, b_.getFalse());
      case Op::Min: return b_.CreateBinaryIntrinsic(llvm::Intrinsic::smin, a, b);
      case Op::Max: return b_.CreateBinaryIntrinsic(llvm::Intrinsic::smax, a, b);
      case Op::BitAnd: return b_.CreateAnd(a, b);
      case Op::BitOr: return b_.CreateOr(a, b);
      case Op::BitXor: return b_.CreateXor(a, b);
      case Op::ShiftLeft: return b_.CreateShl(a, b_.CreateAnd(b, 63));
      case Op::ShiftRight: return b_.CreateAShr(a, b_.CreateAnd(b, 63));
      default: return a;
    }
  }

  Value* callMath(uint64_t function, const std::vector<Value*>& operands) {
    llvm::Type* number = b_.getDoubleTy();
    llvm::CallInst* result =
        b_.CreateCall(llvm::FunctionType::get(number, std::vector(operands.size(), number), false),
                      pointer(word(function)), operands);
    result->setDoesNotAccessMemory();
    result->setDoesNotThrow();
    return result;
  }

  Value* emitDoubleOperation(const Node& node, Value* a, Value* b) {
    switch (node.op) {
      case Op::Add: return b_.CreateFAdd(a, b);
      case Op::Subtract: return b_.CreateFSub(a, b);
      case Op::Multiply: return b_.CreateFMul(a, b);
      case Op::Divide: return b_.CreateFDiv(a, b);
      case Op::Modulo: return callMath(runtime_.modulo, {a, b});
      case Op::Math:
        return callMath(node.imm,
                        {a, of(node.inputs[std::min<size_t>(1, node.inputs.size() - 1)]), b});
      case Op::Negate: return b_.CreateFNeg(a);
      case Op::Abs: return b_.CreateUnaryIntrinsic(llvm::Intrinsic::fabs, a);
      case Op::Sqrt: return b_.CreateUnaryIntrinsic(llvm::Intrinsic::sqrt, a);
      case Op::Floor: return b_.CreateUnaryIntrinsic(llvm::Intrinsic::floor, a);
      case Op::Ceil: return b_.CreateUnaryIntrinsic(llvm::Intrinsic::ceil, a);
      case Op::Min: return b_.CreateSelect(b_.CreateFCmpOLT(a, b), a, b);
      case Op::Max: return b_.CreateSelect(b_.CreateFCmpOGT(a, b), a, b);
      default: return a;
    }
  }

  Value* emitArithmetic(const Node& node) {
    Value* a = of(node.inputs[0]);
    Value* b = of(node.inputs.back());
    if (node.rep == Rep::Double) return emitDoubleOperation(node, a, b);
    Value* result = emitIntegerOperation(node, a, b);
    if (node.has(ir::kChecksRange)) require(fits54Bits(result), node);
    return result;
  }

  Value* emitComparison(const Node& node, llvm::CmpInst::Predicate ofIntegers,
                        llvm::CmpInst::Predicate ofDoubles) {
    return b_.CreateCmp(node.inputs[0]->rep == Rep::Integer ? ofIntegers : ofDoubles,
                        of(node.inputs[0]), of(node.inputs[1]));
  }

  Value* emitEnd(const Node& node) {
    const auto successor = [&](size_t index) { return starts_[node.block->successors[index]->id]; };
    switch (node.op) {
      case Op::Jump: return b_.CreateBr(successor(0));
      case Op::Branch:
        return b_.CreateCondBr(condition(node.inputs[0]), successor(0), successor(1));
      case Op::Exit: return b_.CreateBr(exitFor(node));
      default:
        if (makesCalls_) {
          store(b_.CreateLoad(word_, recordWord(0)), pointer(word(runtime_.frameAddress)),
                kRuntimeClass);
        }
        return b_.CreateRet(asWord(node.inputs[0]));
    }
  }

  Value* emit(const Node& node) {
    using Predicate = llvm::CmpInst::Predicate;
    const Node* first = node.inputs.empty() ? nullptr : node.inputs[0];
    switch (node.op) {
      case Op::Parameter: return function_->getArg(node.imm);
      case Op::RootSender: {
        Value* parent = makesCalls_
                            ? b_.CreateLoad(word_, recordWord(0))
                            : load(word_, pointer(word(runtime_.frameAddress)), kRuntimeClass);
        return call(word(node.imm), {word(runtime_.state), function_->getArg(2), parent});
      }
      case Op::Checkpoint:
      case Op::Anchor: return nullptr;
      case Op::Guard: require(condition(first), node); return nullptr;
      case Op::Chain:
        return b_.CreatePtrToInt(lowerChain(graph_.chains[node.imm], *function_->getParent()),
                                 word_);
      case Op::Interrupted:
        return b_.CreateIsNotNull(
            loadAfresh(b_.getInt8Ty(), runtime_.interruptAddress, kRuntimeClass));
      case Op::Same: return b_.CreateICmpEQ(asWord(first), asWord(node.inputs[1]));
      case Op::IsNumber: return isNumber(asWord(first));
      case Op::IsObject: return isObject(asWord(first));
      case Op::IsPlain: return emitIsPlain(node);
      case Op::Not: return b_.CreateNot(condition(first));
      case Op::And: return b_.CreateAnd(condition(first), condition(node.inputs[1]));
      case Op::ToNumber:
        require(isNumber(asWord(first)), node);
        return b_.CreateBitCast(b_.CreateSub(asWord(first), word(ir::kNumberOffset)),
                                b_.getDoubleTy());
      case Op::ToInteger: return emitToInteger(node);
      case Op::ToDouble: return b_.CreateSIToFP(of(first), b_.getDoubleTy());
      case Op::Box: return emitBox(first);
      case Op::Less: return emitComparison(node, Predicate::ICMP_SLT, Predicate::FCMP_OLT);
      case Op::LessOrEqual: return emitComparison(node, Predicate::ICMP_SLE, Predicate::FCMP_OLE);
      case Op::Equal: return emitComparison(node, Predicate::ICMP_EQ, Predicate::FCMP_OEQ);
      case Op::Below: return b_.CreateICmpULT(of(first), of(node.inputs[1]));
      case Op::Load:
        return b_.CreateZExt(
            load(b_.getIntNTy(node.field.bytes * 8), addressOf(node), node.field.aliasClass),
            word_);
      case Op::Store: return store(asWord(node.inputs[1]), addressOf(node), node.field.aliasClass);
      case Op::LoadItem:
      case Op::StoreItem: return emitItemAccess(node);
      case Op::Allocate: return emitAllocate(node);
      case Op::Append: emitAppend(node); return nullptr;
      case Op::Helper:
      case Op::Query:
      case Op::Call: return emitCall(node);
      default: return node.is(ir::kEnds) ? emitEnd(node) : emitArithmetic(node);
    }
  }

  const ir::Graph& graph_;
  const Positions* positions_;
  const ir::Environment& runtime_;
  llvm::LLVMContext& context_;
  llvm::IRBuilder<> b_;
  llvm::Type* word_;
  llvm::Function* function_ = nullptr;
  std::vector<Value*> values_;
  std::vector<BasicBlock*> starts_;
  std::vector<BasicBlock*> ends_;
  llvm::MDNode* aliasRoot_;
  llvm::MDNode* likely_;
  std::map<uint32_t, llvm::MDNode*> aliasTags_;
  std::map<const Node*, llvm::PHINode*> exits_;
  llvm::PHINode* leave_ = nullptr;
  llvm::PHINode* leaveAfterCall_ = nullptr;
  Value* record_ = nullptr;
  Value* array_ = nullptr;
  bool makesCalls_ = false;
};

}  // namespace

void lower(const ir::Graph& graph, const Positions* positions, llvm::Module& module,
           const std::string& name) {
  Lowering(graph, positions, module, name).run();
}

}  // namespace io
