#include "tools/io/options.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string_view>

namespace io {

const char* const kUsage = R"(usage: io [FLAG...]                       start the prompt
       io [FLAG...] FILE [ARGUMENT...]    run a script
       io [FLAG...] - [ARGUMENT...]       run standard input as a script
       io [FLAG...] -e CODE...            evaluate CODE
       io [FLAG...] -i [FILE...]          run the files, then start the prompt

flags:
  -e CODE...            join the remaining words with spaces and evaluate them
  -i [FILE...]          start the prompt after running the files
  --jit                 compile hot code to machine code (or set IO_JIT=1)
  --jit-stats           report compilations and deoptimisations on standard error
  --jit-dump=STAGES     print compiled code on standard error; STAGES is one or more of
                        bytecode, ir, llvm and asm, joined by commas
  --jit-stress[=SEED]   compile almost at once, and deoptimise at random guards
  --jit-names           name compiled code for perf and gdb
  --max-heap=SIZE       raise an exception when the heap would outgrow SIZE, as in 512M or 2G
  --profile             print the hottest methods and lines on standard error
  --profile-folded=FILE write sampled stacks to FILE, for flame-graph tools
  --tree                run in the tree evaluator, the slow reference tier
  --version             print the version and the SIMD instruction set in use
  -h, --help            print this text
  --                    end the flags, for a script whose name starts with a dash

Each --jit-* flag implies --jit, except --jit-dump=bytecode.
~/.iorc runs before any other code. At the prompt, type help.
)";

namespace {

using Mode = Options::Mode;

std::string quoted(std::string_view text) { return std::string("'").append(text).append("'"); }

std::string_view nameOf(std::string_view flag) { return flag.substr(0, flag.find('=')); }
std::string_view valueOf(std::string_view flag) {
  return flag.substr(std::min(nameOf(flag).size() + 1, flag.size()));
}

// These answer what is wrong with the flag, or nothing.

std::string readStages(std::string_view stages, TierOptions& tiers) {
  for (size_t start = 0; start <= stages.size();) {
    const size_t end = std::min(stages.find(',', start), stages.size());
    const std::string_view stage = stages.substr(start, end - start);
    bool* dump = stage == "bytecode" ? &tiers.dumpBytecode
                 : stage == "ir"     ? &tiers.dumpIr
                 : stage == "llvm"   ? &tiers.dumpLlvm
                 : stage == "asm"    ? &tiers.dumpAsm
                                     : nullptr;
    if (dump == nullptr) return "--jit-dump takes bytecode, ir, llvm or asm, not " + quoted(stage);
    *dump = true;
    start = end + 1;
  }
  return {};
}

std::string readSeed(std::string_view digits, TierOptions& tiers) {
  const auto [stop, error] =
      std::from_chars(digits.data(), digits.data() + digits.size(), tiers.stressSeed);
  if (error == std::errc() && stop == digits.data() + digits.size()) return {};
  return "--jit-stress takes a whole number below 2^64 as its seed, not " + quoted(digits);
}

std::string readHeapSize(std::string_view text, size_t& bytes) {
  constexpr size_t kLeast = size_t{32} << 20;
  constexpr std::string_view kUnits = "KMGT";
  double count = 0;
  const char* const end = text.end();
  const char* unit = std::from_chars(text.begin(), end, count, std::chars_format::fixed).ptr;
  const size_t power = end - unit == 1 ? kUnits.find(static_cast<char>(*unit & ~0x20)) + 1 : 0;
  const double size = std::ldexp(count, static_cast<int>(10 * power));
  if ((unit != end && power == 0) || !(size >= kLeast && size < 0x1p60))
    return "--max-heap takes a size of at least 32M, as in 512M or 2G, not " + quoted(text);
  bytes = static_cast<size_t>(size);
  return {};
}

std::string readTierFlag(std::string_view flag, TierOptions& tiers) {
  const std::string_view name = nameOf(flag);
  const std::string_view value = valueOf(flag);
  if (name == "--jit-dump") return readStages(value, tiers);
  if (name == "--jit-stress") {
    tiers.stress = true;
    return name == flag ? "" : readSeed(value, tiers);
  }
  bool* setting = flag == "--tree"        ? &tiers.tree
                  : flag == "--jit"       ? &tiers.jit
                  : flag == "--jit-stats" ? &tiers.stats
                  : flag == "--jit-names" ? &tiers.namesCode
                                          : nullptr;
  if (setting == nullptr) return "unknown flag " + quoted(flag);
  *setting = true;
  return {};
}

std::string readFlag(std::string_view flag, Options& options) {
  if (flag == "--profile") {
    options.printsProfile = true;
    return {};
  }
  if (nameOf(flag) == "--max-heap") return readHeapSize(valueOf(flag), options.maxHeapBytes);
  if (nameOf(flag) != "--profile-folded") return readTierFlag(flag, options.tiers);
  options.foldedProfile = valueOf(flag);
  return options.foldedProfile.empty() ? "--profile-folded needs a file: --profile-folded=FILE"
                                       : "";
}

// The mode that a word selects, which ends the flags. Prompt if it selects none.
Mode modeOf(std::string_view word) {
  if (!word.starts_with('-')) return Mode::Script;
  if (word == "-") return Mode::StandardInput;
  if (word == "-e") return Mode::Evaluate;
  if (word == "-i") return Mode::FilesThenPrompt;
  if (word == "--version") return Mode::Version;
  if (word == "-h" || word == "--help") return Mode::Help;
  return Mode::Prompt;
}

}  // namespace

Options parseOptions(std::span<const char* const> arguments, const char* jitVariable) {
  Options options;
  TierOptions& tiers = options.tiers;
  for (; !arguments.empty(); arguments = arguments.subspan(1)) {
    if (std::string_view(arguments.front()) == "--") {
      arguments = arguments.subspan(1);
      if (!arguments.empty()) options.mode = Mode::Script;
      break;
    }
    options.mode = modeOf(arguments.front());
    if (options.mode != Mode::Prompt) break;
    options.error = readFlag(arguments.front(), options);
    if (!options.error.empty()) return options;
  }
  options.words = arguments;

  tiers.jit |= tiers.stats || tiers.namesCode || tiers.stress || tiers.dumpIr || tiers.dumpLlvm ||
               tiers.dumpAsm;
  if (tiers.tree && (tiers.jit || tiers.dumpBytecode)) {
    options.error = "--tree cannot be combined with a --jit flag";
  } else if (tiers.tree && (options.printsProfile || !options.foldedProfile.empty())) {
    options.error = "--tree cannot be combined with a --profile flag; use the Profiler object";
  } else if (options.mode == Mode::Evaluate && arguments.size() < 2) {
    options.error = "-e needs code to evaluate";
  }
  tiers.jit |= !tiers.tree && jitVariable != nullptr && std::string_view(jitVariable) == "1";
  return options;
}

}  // namespace io
