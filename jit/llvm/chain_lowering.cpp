// The loop is written in its final form, so it needs no optimiser. LLVM splits its wide vectors
// into those of the processor.
#include "jit/llvm/chain_lowering.h"

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Module.h>

#include <map>

#include "simd/chain_kernel.h"

namespace io {
namespace {

using Kind = ir::Chain::Kind;
using llvm::Value;

class ChainLowering {
public:
  ChainLowering(const ir::Chain& chain, llvm::Module& module)
      : chain_(chain),
        b_(module.getContext()),
        item_(chain.isDouble ? b_.getDoubleTy() : b_.getFloatTy()),
        lanes_(simd::chainGroupBytes / (chain.isDouble ? sizeof(double) : sizeof(float))),
        group_(llvm::FixedVectorType::get(item_, lanes_)) {
    llvm::Type* pointer = b_.getPtrTy();
    llvm::Type* size = b_.getInt64Ty();
    function_ = llvm::Function::Create(
        llvm::FunctionType::get(size, {pointer, pointer, pointer, size, size}, false),
        llvm::Function::InternalLinkage, "io: a fused Vector expression", module);
    function_->addFnAttr(llvm::Attribute::NoUnwind);
    function_->addFnAttr("prefer-vector-width", "512");
    function_->addFnAttr("min-legal-vector-width", "512");
  }

  llvm::Function* run() {
    llvm::BasicBlock* entry = newBlock();
    llvm::BasicBlock* compute = newBlock();
    llvm::BasicBlock* store = newBlock();
    llvm::BasicBlock* stopped = newBlock();
    llvm::BasicBlock* finished = newBlock();
    Value* bytes = function_->getArg(kBytes);

    b_.SetInsertPoint(entry);
    std::vector<Value*> operands;
    operands.reserve(chain_.steps.size());
    for (const ir::Chain::Step& step : chain_.steps) operands.push_back(operandOf(step));
    b_.CreateBr(compute);

    b_.SetInsertPoint(compute);
    llvm::PHINode* done = b_.CreatePHI(b_.getInt64Ty(), 2);
    Value* result = evaluate(operands, done);
    b_.CreateCondBr(hasNaN(result), stopped, store);

    b_.SetInsertPoint(store);
    b_.CreateAlignedStore(result, b_.CreatePtrAdd(function_->getArg(kOut), done), llvm::Align(1));
    Value* next = b_.CreateAdd(done, b_.getInt64(simd::chainGroupBytes));
    b_.CreateCondBr(b_.CreateICmpULT(next, bytes), compute, finished);
    done->addIncoming(b_.getInt64(0), entry);
    done->addIncoming(next, store);

    b_.SetInsertPoint(stopped);
    b_.CreateRet(done);
    b_.SetInsertPoint(finished);
    b_.CreateRet(bytes);
    return function_;
  }

private:
  enum Argument : uint8_t { kOut, kVectors, kNumbers, kOffset, kBytes };

  llvm::BasicBlock* newBlock() { return llvm::BasicBlock::Create(b_.getContext(), "", function_); }

  Value* element(llvm::Type* type, Argument array, size_t index) {
    return b_.CreateLoad(type, b_.CreateConstGEP1_64(type, function_->getArg(array), index));
  }

  // The address of a vector's first item, a number in every lane, or null.
  Value* operandOf(const ir::Chain::Step& step) {
    if (step.kind == Kind::Vector) {
      Value*& start = starts_[step.index];
      if (start == nullptr) {
        start = b_.CreatePtrAdd(element(b_.getPtrTy(), kVectors, step.index),
                                function_->getArg(kOffset));
      }
      return start;
    }
    if (step.kind != Kind::Number) return nullptr;
    Value* number = element(b_.getDoubleTy(), kNumbers, step.index);
    return b_.CreateVectorSplat(lanes_, b_.CreateFPTrunc(number, item_));
  }

  Value* evaluate(const std::vector<Value*>& operands, Value* offset) {
    std::vector<Value*> stack;
    const auto pop = [&] {
      Value* top = stack.back();
      stack.pop_back();
      return top;
    };
    const auto combine = [&](llvm::Instruction::BinaryOps op) {
      Value* right = pop();
      return b_.CreateBinOp(op, pop(), right);
    };
    const auto valueOf = [&](Kind kind, Value* operand) -> Value* {
      switch (kind) {
        case Kind::Vector:
          return b_.CreateAlignedLoad(group_, b_.CreatePtrAdd(operand, offset), llvm::Align(1));
        case Kind::Number: return operand;
        case Kind::Add: return combine(llvm::Instruction::FAdd);
        case Kind::Subtract: return combine(llvm::Instruction::FSub);
        case Kind::Square: stack.push_back(stack.back()); [[fallthrough]];
        case Kind::Multiply: return combine(llvm::Instruction::FMul);
        case Kind::Divide: return combine(llvm::Instruction::FDiv);
        case Kind::Negate: return b_.CreateFNeg(pop());
        case Kind::Abs: return b_.CreateUnaryIntrinsic(llvm::Intrinsic::fabs, pop());
        case Kind::Sqrt: return b_.CreateUnaryIntrinsic(llvm::Intrinsic::sqrt, pop());
      }
      return nullptr;
    };
    for (size_t index = 0; index < operands.size(); ++index) {
      Value* value = valueOf(chain_.steps[index].kind, operands[index]);
      stack.push_back(value);
    }
    return stack.back();
  }

  // One comparison looks at two vectors.
  Value* hasNaN(Value* group) {
    const unsigned half = lanes_ / 2;
    const auto halfFrom = [&](unsigned first) {
      llvm::SmallVector<int> lanes;
      for (unsigned lane = first; lane < first + half; ++lane)
        lanes.push_back(static_cast<int>(lane));
      return b_.CreateShuffleVector(group, lanes);
    };
    Value* lower = halfFrom(0);
    return b_.CreateOrReduce(b_.CreateFCmpUNO(lower, halfFrom(half)));
  }

  const ir::Chain& chain_;
  llvm::IRBuilder<> b_;
  llvm::Type* item_;
  unsigned lanes_;
  llvm::Type* group_;
  llvm::Function* function_ = nullptr;
  std::map<size_t, Value*> starts_;  // by operand
};

}  // namespace

llvm::Function* lowerChain(const ir::Chain& chain, llvm::Module& module) {
  return ChainLowering(chain, module).run();
}

}  // namespace io
