// io-differential: finds programs on which the tiers of `io` disagree.
#include <sys/stat.h>

#include <algorithm>
#include <charconv>
#include <cinttypes>
#include <cstdio>
#include <stdexcept>

#include "tests/differential/files.h"
#include "tests/differential/grammar.h"
#include "tests/differential/shrinker.h"

namespace io::differential {
namespace {

constexpr const char* kUsage = R"(usage: io-differential --print SEED       print one program
       io-differential [FLAG...] IO       compare the tiers of IO on many programs
       io-differential --shrink FILE [FLAG...] IO
                                          print a smaller FILE on which they still differ
flags:
  --seed N         the first seed; with --shrink, the seed for --jit-stress (1)
  --count N        how many programs (1000)
  --tier NAME      compare only interp or jit with the tree evaluator
  --batch N        programs to a process, each in a Sandbox; 1 compares exit statuses too (1)
  --seconds N      the time-out of a process (20)
  --save FOLDER    where failing programs go, as SEED.io (differences)
  --shrink-first N also save the first N differences shrunk, as SEED.shrunk.io (0)
  --least-hot N    fail unless N% of the programs are compiled and then deoptimised (0)
  --grammar FOLDER instead of tests/differential/grammar
)";

struct Options {
  Runner::Settings runner;
  uint64_t seed = 1;
  uint64_t count = 1000;
  uint64_t batch = 1;
  uint64_t differencesToShrink = 0;
  uint64_t leastHotPercent = 0;
  bool prints = false;
  std::string fileToShrink;
  std::string folder = "differences";
  std::string grammar = IO_GRAMMAR_FOLDER;
};

uint64_t numberIn(const std::string& text) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || *end != '\0') throw std::runtime_error(text + " is not a number");
  return number;
}

// Answers whether the flag is known.
bool readFlag(Options& options, const std::string& flag, const std::string& value) {
  options.prints |= flag == "--print";
  if (flag == "--print" || flag == "--seed") {
    options.seed = numberIn(value);
  } else if (flag == "--count") {
    options.count = numberIn(value);
  } else if (flag == "--batch") {
    options.batch = std::max<uint64_t>(numberIn(value), 1);
  } else if (flag == "--seconds") {
    options.runner.seconds = numberIn(value);
  } else if (flag == "--tier" && (value == "interp" || value == "jit")) {
    options.runner.tiers = {value};
  } else if (flag == "--shrink") {
    options.fileToShrink = value;
  } else if (flag == "--shrink-first") {
    options.differencesToShrink = numberIn(value);
  } else if (flag == "--least-hot") {
    options.leastHotPercent = numberIn(value);
  } else if (flag == "--save") {
    options.folder = value;
  } else if (flag == "--grammar") {
    options.grammar = value;
  } else {
    return false;
  }
  return true;
}

class Search {
public:
  explicit Search(const Options& options)
      : options_(options), grammar_(readGrammar(options.grammar)), runner_(options.runner) {}

  int run() {
    for (uint64_t done = 0; done < options_.count; done += options_.batch) {
      tryBatch(options_.seed + done, std::min(options_.batch, options_.count - done));
    }
    std::printf("%" PRIu64 " programs, %" PRIu64 " failures", options_.count, failures_);
    if (options_.batch == 1) {
      std::printf(", %" PRIu64 " compiled, %" PRIu64 " deoptimised", compiled_, deoptimized_);
    }
    std::puts("");
    const bool areHot = deoptimized_ * 100 >= options_.leastHotPercent * options_.count;
    if (!areHot) std::puts("too few programs were compiled and then deoptimised");
    return failures_ == 0 && areHot ? 0 : 1;
  }

private:
  void tryBatch(uint64_t first, uint64_t count) {
    std::vector<std::string> programs;
    programs.reserve(count);
    for (uint64_t index = 0; index < count; ++index) {
      programs.push_back(grammar_.program(first + index));
    }
    const std::string batch = count == 1 ? programs[0] : batchOf(programs);
    const Verdict verdict = runner_.compare(batch, first);
    compiled_ += verdict.jit.compiled ? 1 : 0;
    deoptimized_ += verdict.jit.deoptimized ? 1 : 0;
    if (verdict.kind == Verdict::Kind::Same) return;
    const uint64_t failuresBefore = failures_;
    for (uint64_t index = 0; count > 1 && index < count; ++index) tryBatch(first + index, 1);
    if (failures_ == failuresBefore) report(first, batch, verdict);
  }

  void report(uint64_t seed, const std::string& program, const Verdict& verdict) {
    ++failures_;
    const std::string path = options_.folder + "/" + std::to_string(seed);
    std::printf("%s.io: %s: %s\n", path.c_str(), verdict.tier.c_str(), verdict.detail.c_str());
    std::fflush(stdout);
    mkdir(options_.folder.c_str(), 0777);
    writeFile(path + ".io", program);
    if (verdict.kind != Verdict::Kind::Differs || shrunk_ == options_.differencesToShrink) return;
    ++shrunk_;
    const std::string smaller = shrink(runner_, program, seed);
    writeFile(path + ".shrunk.io", smaller);
    std::printf("%s.shrunk.io:\n%s\n", path.c_str(), smaller.c_str());
  }

  const Options& options_;
  Grammar grammar_;
  Runner runner_;
  uint64_t failures_ = 0;
  uint64_t shrunk_ = 0;
  uint64_t compiled_ = 0;
  uint64_t deoptimized_ = 0;
};

std::string shrunkFile(const Options& options) {
  const Runner runner(options.runner);
  const std::string program = readFile(options.fileToShrink);
  if (runner.compare(program, options.seed).kind != Verdict::Kind::Differs) {
    throw std::runtime_error("the tiers do not differ on " + options.fileToShrink);
  }
  return shrink(runner, program, options.seed);
}

int runCommand(const std::vector<std::string>& words) {
  Options options;
  size_t next = 0;
  while (next + 1 < words.size() && readFlag(options, words[next], words[next + 1])) next += 2;
  if (next + (options.prints ? 0 : 1) != words.size() ||
      (!options.prints && words[next].starts_with('-'))) {
    std::fputs(kUsage, stderr);
    return 2;
  }
  if (!options.prints) options.runner.io = words[next];
  if (!options.prints && options.fileToShrink.empty()) return Search(options).run();
  const std::string program =
      options.prints ? readGrammar(options.grammar).program(options.seed) : shrunkFile(options);
  if (std::fputs(program.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw std::runtime_error("cannot write the program");
  }
  return 0;
}

}  // namespace
}  // namespace io::differential

int main(int count, char** words) {
  try {
    return io::differential::runCommand({words + 1, words + count});
  } catch (const std::runtime_error& error) {
    std::fprintf(stderr, "io-differential: %s\n", error.what());
    return 2;
  }
}
