// What the JIT asks of the module that holds LLVM. All calls come from one thread.
#pragma once

#include <string>

#include "jit/ir/ir.h"
#include "jit/positions.h"

namespace io {

struct BackendOptions {
  bool dumpLlvm = false;
  bool dumpAsm = false;
  bool verifies = false;
  bool optimizes = true;
  bool namesCode = false;  // for perf and gdb
};

struct MachineCode {
  void* entry = nullptr;  // null if it failed
  void* handle = nullptr;
};

class Backend {
public:
  virtual ~Backend() = default;
  // Reports a failure on standard error. Fills in the offsets of positions, unless that is null.
  virtual MachineCode compile(const ir::Graph& graph, Positions* positions) = 0;
  virtual void release(void* handle) = 0;
};

// The module's one export. Answers null on failure.
using CreateBackend = Backend* (*)(const BackendOptions* options);
inline constexpr const char* kCreateBackendName = "ioCreateBackend";

}  // namespace io
