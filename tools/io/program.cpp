#include "tools/io/program.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>

#include "runtime/library/library.h"
#include "runtime/library/system/stream.h"
#include "tools/io/launch.h"
#include "tools/profiler/profiler.h"

namespace {

constexpr int kStatusOfMisuse = 2;

int runInNewState(const io::Options& options) {
  try {
    io::State* state = io::createState();
    io::installTiers(*state, options.tiers);
    const char* folded = options.foldedProfile.empty() ? nullptr : options.foldedProfile.c_str();
    const bool profiles = options.printsProfile || folded != nullptr;
    if (profiles && !io::startProfiling(*state, options.printsProfile, folded)) return EXIT_FAILURE;
    int status = io::launch(*state, options);
    if (profiles && !io::finishProfiling(*state) && status == EXIT_SUCCESS) status = EXIT_FAILURE;
    io::finishTiers(*state);
    if (!io::Stream::closeAll(*state) && status == EXIT_SUCCESS) status = EXIT_FAILURE;
    return status;
  } catch (const std::bad_alloc&) {
    std::fputs("io: out of memory\n", stderr);
    return EXIT_FAILURE;
  }
}

// A write that cannot succeed then fails with an error, which the program gets as an exception.
void makeBadWritesFail() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // The first file to be opened would take the place of a closed standard stream, and its output.
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(standard, F_GETFD) >= 0) continue;
    open("/dev/null", standard == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

// Flushes the file, or every open file if it is null. Answers whether all was written.
bool flush(FILE* file, const char* name) {
  errno = 0;
  if (std::fflush(file) == 0 && (file == nullptr || std::ferror(file) == 0)) return true;
  std::fprintf(stderr, "io: unable to write to %s%s%s\n", name, errno != 0 ? ": " : "",
               errno != 0 ? std::strerror(errno) : "");
  return false;
}

}  // namespace

int IoProgram_main(int count, char** words) {
  makeBadWritesFail();
  const std::span<const char* const> arguments(words + (count > 0 ? 1 : 0), words + count);
  const io::Options options = io::parseOptions(arguments, std::getenv("IO_JIT"));
  if (!options.error.empty()) {
    std::fprintf(stderr, "io: %s\nRun 'io --help' for the usage.\n", options.error.c_str());
    return kStatusOfMisuse;
  }

  int status = EXIT_SUCCESS;
  if (options.mode == io::Options::Mode::Help) {
    std::fputs(io::kUsage, stdout);
  } else {
    status = runInNewState(options);
  }
  const bool isPrinted = flush(stdout, "standard output");
  const bool isSaved = flush(nullptr, "a file that was left open");
  if (!(isPrinted && isSaved) && status == EXIT_SUCCESS) status = EXIT_FAILURE;
  // exit() would run LLVM's destructors under a compiler thread that may still be busy.
  _exit(status);
}
