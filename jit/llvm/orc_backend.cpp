// Optimises LLVM IR and turns it into machine code through ORC.
#include <fcntl.h>
#include <llvm/Analysis/AliasAnalysis.h>
#include <llvm/DebugInfo/DWARF/DWARFContext.h>
#include <llvm/ExecutionEngine/JITEventListener.h>
#include <llvm/ExecutionEngine/Orc/LLJIT.h>
#include <llvm/ExecutionEngine/Orc/ObjectTransformLayer.h>
#include <llvm/ExecutionEngine/Orc/RTDyldObjectLinkingLayer.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Verifier.h>
#include <llvm/Object/SymbolSize.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/Transforms/Utils/Cloning.h>
#include <sys/mman.h>
#include <unistd.h>

#include "jit/backend.h"
#include "jit/llvm/code_memory.h"
#include "jit/llvm/lowering.h"

namespace io {
namespace {

namespace orc = llvm::orc;

// Our own passes have done what needs Io's types. These few tidy up, at a fraction of -O2's time.
constexpr const char* kPipeline =
    "early-cse<memssa>,instsimplify,jump-threading,simplifycfg,loop-mssa(licm),sink";

bool report(llvm::Error error) {
  if (!error) return false;
  llvm::logAllUnhandledErrors(std::move(error), llvm::errs(), "io: JIT: ");
  return true;
}

// LLVM aborts when it runs out of memory, so it gets no work near a limit such as `ulimit -v`.
bool hasMemoryToSpare() {
  constexpr size_t kBytes = size_t{128} << 20;
  void* trial = mmap(nullptr, kBytes, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return trial != MAP_FAILED && munmap(trial, kBytes) == 0;
}

// The object starts with its only function that has lines, so an address in it is an offset from
// the entry.
void readPositions(const llvm::MemoryBuffer& buffer, Positions& positions) {
  auto object = llvm::object::ObjectFile::createObjectFile(buffer.getMemBufferRef());
  if (report(object.takeError())) return;
  const auto dwarf = llvm::DWARFContext::create(**object);
  for (const auto& unit : dwarf->compile_units()) {
    const auto* table = dwarf->getLineTableForUnit(unit.get());
    if (table == nullptr) continue;
    for (const auto& row : table->Rows) {
      // Line 0 is code that LLVM made or merged. It goes with the code before it.
      if (row.Line != 0) positions.byOffset[row.Address.Address] = row.Line;
    }
  }
}

class OrcBackend final : public Backend {
public:
  OrcBackend(const BackendOptions& options, std::unique_ptr<orc::LLJIT> jit,
             std::unique_ptr<llvm::TargetMachine> machine)
      : options_(options), jit_(std::move(jit)), machine_(std::move(machine)) {
    jit_->getObjTransformLayer().setTransform([this](std::unique_ptr<llvm::MemoryBuffer> object) {
      if (positions_ != nullptr) readPositions(*object, *positions_);
      return object;
    });
  }

  MachineCode compile(const ir::Graph& graph, Positions* positions) override {
    if (!hasMemoryToSpare()) return {};
    positions_ = positions;
    auto context = std::make_unique<llvm::LLVMContext>();
    context->setDiscardValueNames(true);
    auto module = std::make_unique<llvm::Module>(graph.name, *context);
    module->setDataLayout(jit_->getDataLayout());
    module->setTargetTriple(machine_->getTargetTriple().str());
    const std::string name = "io: " + graph.name + " #" + std::to_string(++count_);
    lower(graph, positions, *module, name);
    // Without this table a debugger sees no further down the stack.
    if (options_.namesCode) module->getFunction(name)->setUWTableKind(llvm::UWTableKind::Async);
    if (options_.verifies && llvm::verifyModule(*module, &llvm::errs())) std::abort();
    if (options_.optimizes && !optimize(*module->getFunction(name))) return {};
    if (options_.dumpLlvm) module->print(llvm::errs(), nullptr);
    if (options_.dumpAsm) dumpAssembly(*module);

    auto tracker =
        std::make_unique<orc::ResourceTrackerSP>(jit_->getMainJITDylib().createResourceTracker());
    if (report(jit_->addIRModule(*tracker, {std::move(module), std::move(context)}))) return {};
    auto address = jit_->lookup(name);
    if (report(address.takeError())) {
      release(tracker.release());
      return {};
    }
    return {address->toPtr<void*>(), tracker.release()};
  }

  void release(void* handle) override {
    const std::unique_ptr<orc::ResourceTrackerSP> tracker(
        static_cast<orc::ResourceTrackerSP*>(handle));
    report((*tracker)->remove());
    jit_->getExecutionSession().getSymbolStringPool()->clearDeadEntries();
  }

private:
  bool optimize(llvm::Function& function) {
    llvm::LoopAnalysisManager loops;
    llvm::FunctionAnalysisManager functions;
    llvm::CGSCCAnalysisManager components;
    llvm::ModuleAnalysisManager modules;
    llvm::PassBuilder builder(machine_.get());
    builder.registerModuleAnalyses(modules);
    builder.registerFunctionAnalyses(functions);
    builder.registerLoopAnalyses(loops);
    builder.crossRegisterProxies(loops, functions, components, modules);
    llvm::FunctionPassManager passes;
    if (report(builder.parsePassPipeline(passes, kPipeline))) return false;
    passes.run(function, functions);
    return true;
  }

  void dumpAssembly(const llvm::Module& module) {
    llvm::SmallString<0> text;
    llvm::raw_svector_ostream stream(text);
    llvm::legacy::PassManager passes;
    machine_->addPassesToEmitFile(passes, stream, nullptr, llvm::CodeGenFileType::AssemblyFile);
    passes.run(*llvm::CloneModule(module));
    llvm::errs() << text;
  }

  BackendOptions options_;
  std::unique_ptr<orc::LLJIT> jit_;
  std::unique_ptr<llvm::TargetMachine> machine_;
  uint64_t count_ = 0;
  Positions* positions_ = nullptr;  // of the graph being compiled
};

// The module has its own copy of LLVM, so these settings reach no other user of it.
bool setUpLlvm() {
  // Code full of guards and addresses makes both of these slow, and neither helps it.
  const char* const settings[] = {"io", "-disable-constant-hoisting",
                                  "-grow-region-complexity-budget=200"};
  return !llvm::InitializeNativeTarget() && !llvm::InitializeNativeTargetAsmPrinter() &&
         llvm::cl::ParseCommandLineOptions(std::size(settings), settings, "", &llvm::errs());
}

// Lists each function in /tmp/perf-PID.map, which `perf report` reads with no further step.
class PerfMapListener final : public llvm::JITEventListener {
public:
  PerfMapListener()
      : path_("/tmp/perf-" + std::to_string(getpid()) + ".map"),
        file_(open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600)) {
    if (file_ < 0) reportFailure();
  }

  void notifyObjectLoaded(ObjectKey /*key*/, const llvm::object::ObjectFile& object,
                          const llvm::RuntimeDyld::LoadedObjectInfo& info) override {
    const auto loaded = info.getObjectForDebug(object);
    if (file_ < 0 || loaded.getBinary() == nullptr) return;
    for (const auto& [symbol, size] : llvm::object::computeSymbolSizes(*loaded.getBinary())) {
      const auto name = llvm::expectedToOptional(symbol.getName());
      const auto address = llvm::expectedToOptional(symbol.getAddress());
      if (!name || !address || size == 0 || !name->starts_with("io: ")) continue;
      if (dprintf(file_, "%jx %jx %s\n", uintmax_t{*address}, uintmax_t{size},
                  name->str().c_str()) < 0)
        reportFailure();
    }
  }

private:
  void reportFailure() const { report(llvm::createFileError(path_, llvm::errnoAsErrorCode())); }

  std::string path_;
  int file_;
};

std::unique_ptr<orc::ObjectLayer> makeLinker(orc::ExecutionSession& session, bool namesCode) {
  auto linker = std::make_unique<orc::RTDyldObjectLinkingLayer>(
      session, [] { return std::make_unique<CodeMemory>(); });
  if (!namesCode) return linker;
  static auto* const perfMap = new PerfMapListener();  // one file for the whole process
  linker->registerJITEventListener(*perfMap);
  for (auto* listener : {llvm::JITEventListener::createGDBRegistrationListener(),
                         llvm::JITEventListener::createPerfJITEventListener()}) {
    if (listener != nullptr) linker->registerJITEventListener(*listener);
  }
  return linker;
}

}  // namespace
}  // namespace io

// A host may exit while a compiler thread is busy, so LLVM's globals must never be destroyed.
// Within this module, this takes the place of the C library's function that registers their
// destructors.
asm(".hidden __cxa_atexit");
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" int __cxa_atexit(void (* /*destroy*/)(void*), void* /*object*/,
                            void* /*module*/) noexcept {
  return 0;
}

extern "C" [[gnu::visibility("default")]] io::Backend* ioCreateBackend(
    const io::BackendOptions* options) {
  using namespace io;
  static const bool hasTarget = setUpLlvm();
  if (!hasTarget) return nullptr;

  auto host = orc::JITTargetMachineBuilder::detectHost();
  if (report(host.takeError())) return nullptr;
  host->setCodeGenOptLevel(options->optimizes ? llvm::CodeGenOptLevel::Less
                                              : llvm::CodeGenOptLevel::None);
  host->setCodeModel(llvm::CodeModel::Small);
  host->setRelocationModel(llvm::Reloc::PIC_);
  host->getOptions().AllowFPOpFusion = llvm::FPOpFusion::Strict;
  auto machine = host->createTargetMachine();
  if (report(machine.takeError())) return nullptr;
  auto jit =
      orc::LLJITBuilder()
          .setJITTargetMachineBuilder(*host)
          .setPlatformSetUp(orc::setUpInactivePlatform)
          .setObjectLinkingLayerCreator([namesCode = options->namesCode](
                                            orc::ExecutionSession& session, const llvm::Triple&) {
            return makeLinker(session, namesCode);
          })
          .create();
  if (report(jit.takeError())) return nullptr;
  return new OrcBackend(*options, std::move(*jit), std::move(*machine));
}
