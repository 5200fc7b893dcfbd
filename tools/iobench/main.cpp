// The commands of io-bench.
#include <unistd.h>

#include <cstdio>

#include "tools/iobench/arguments.h"
#include "tools/iobench/measure.h"
#include "tools/iobench/report.h"
#include "tools/iobench/summary.h"

namespace iobench {
namespace {

constexpr const char* kUsage =
    R"(usage: io-bench run FOLDER [--out FILE.json]      time each *.io of the folder
       io-bench compare OLD.json NEW.json         say what became slower
       io-bench ab 'OLD' 'NEW' [FOLDER]           time two commands in turns, and compare them
       io-bench report FILE... [--out PAGE.html]  chart the files, given oldest first

run:
  --command 'COMMAND'   what runs a script (default: the io beside io-bench, with --jit)
  --label TEXT          the run's name in reports, such as a commit
run and ab:
  --runs N              timed rounds (default 15; ab goes on to 60 while it is unsure)
  --warmup N            untimed rounds before them (default 1)
  --timeout SECONDS     the limit for one process (default 60)
  --manifest FILE       arguments and expected output (default FOLDER/bench.json, if any)
  --only NAME,...       just these benchmarks
  --quiet               show no progress
ab:
  --out-old FILE, --out-new FILE   keep the samples
compare, ab and report:
  --threshold PERCENT   the least slow-down that counts (default 10)
compare and ab:
  --markdown            print Markdown

The status is 1 if a benchmark is slower or fails, 2 if the input is unusable, and otherwise 0.
)";

constexpr const char* kMeasuringFlags = " --runs= --warmup= --timeout= --manifest= --only= --quiet";

Schedule scheduleOf(const Arguments& arguments, int fewestRuns) {
  const Schedule usual;
  return {arguments.count("--warmup", usual.warmups, 0),
          arguments.count("--runs", usual.runs, fewestRuns),
          arguments.number("--timeout", usual.timeoutSeconds, 0.001, 1e6),
          arguments.has("--quiet")};
}

std::vector<Case> suiteOf(const Arguments& arguments) {
  return loadSuite(arguments.operands.back(), arguments.text("--manifest"),
                   split(arguments.text("--only"), ','));
}

double thresholdOf(const Arguments& arguments) {
  return arguments.number("--threshold", 10, 0, 10'000);
}

std::string outputPath(const Arguments& arguments, const char* flag) {
  if (arguments.has(flag)) requireWritable(arguments.text(flag));
  return arguments.text(flag);
}

Results load(const std::string& path) { return parseResults(readFile(path), path); }

int printComparison(const Comparison& comparison, const Arguments& arguments) {
  writeStandardOutput(summarise(comparison, arguments.has("--markdown")));
  if (!comparison.usable) {
    throw Unusable{"no benchmark has 3 or more times on both sides, with the same arguments"};
  }
  return comparison.regressed ? 1 : 0;
}

bool anyFailed(const Results& results) {
  for (const Benchmark& benchmark : results.benchmarks) {
    if (!benchmark.failure.empty()) return true;
  }
  return false;
}

Words defaultCommand() {
  const std::string io = besideThisProgram("io");
  return {access(io.c_str(), X_OK) == 0 ? io : "io", "--jit"};
}

int runFolder(const Words& words) {
  const Arguments arguments(words, std::string("--out= --command= --label=") + kMeasuringFlags);
  if (arguments.operands.size() != 1) throw Unusable{"run takes one folder; see --help"};
  const std::string path = outputPath(arguments, "--out");
  const Words command =
      arguments.has("--command") ? parseCommand(arguments.text("--command")) : defaultCommand();
  Results results = measure({command}, suiteOf(arguments), scheduleOf(arguments, 1)).front();
  results.label = arguments.text("--label");
  if (!path.empty()) writeFile(path, toJson(results));
  writeStandardOutput(summarise(results));
  return anyFailed(results) ? 1 : 0;
}

int compareFiles(const Words& words) {
  const Arguments arguments(words, "--threshold= --markdown");
  if (arguments.operands.size() != 2) throw Unusable{"compare takes two files; see --help"};
  const Results before = load(arguments.operands[0]), after = load(arguments.operands[1]);
  return printComparison(compare(before, after, thresholdOf(arguments)), arguments);
}

Doubts unsureBeyond(double threshold) {
  return [threshold](const std::vector<Results>& sides) {
    Words names;
    for (const Change& change : compare(sides[0], sides[1], threshold).changes) {
      if (change.verdict == Verdict::Unsure) names.push_back(change.name);
    }
    return names;
  };
}

int alternate(const Words& words) {
  const Arguments arguments(
      words, std::string("--out-old= --out-new= --threshold= --markdown") + kMeasuringFlags);
  const Words& operands = arguments.operands;
  if (operands.size() != 2 && operands.size() != 3) {
    throw Unusable{"ab takes two quoted commands and perhaps a folder; see --help"};
  }
  const bool hasFolder = operands.size() == 3;
  if (!hasFolder && (arguments.has("--manifest") || arguments.has("--only"))) {
    throw Unusable{"--manifest and --only need a folder"};
  }
  const double threshold = thresholdOf(arguments);
  const Words paths = {outputPath(arguments, "--out-old"), outputPath(arguments, "--out-new")};
  const std::vector<Results> sides =
      measure({parseCommand(operands[0]), parseCommand(operands[1])},
              hasFolder ? suiteOf(arguments) : std::vector<Case>{{"command", "", {}, {}}},
              scheduleOf(arguments, kFewestSamples),
              arguments.has("--runs") ? Doubts() : unsureBeyond(threshold));
  for (size_t i = 0; i < sides.size(); ++i) {
    if (!paths[i].empty()) writeFile(paths[i], toJson(sides[i]));
  }
  const int status = printComparison(compare(sides[0], sides[1], threshold), arguments);
  return anyFailed(sides[1]) ? 1 : status;
}

int writeReport(const Words& words) {
  const Arguments arguments(words, "--out= --threshold=");
  if (arguments.operands.empty()) throw Unusable{"report takes one or more files; see --help"};
  const std::string path = arguments.text("--out");
  // As in `report --out *.json`, which would replace the first file.
  if (path.ends_with(".json")) throw Unusable{"--out names the HTML page, not " + path};
  std::vector<Results> runs;
  runs.reserve(arguments.operands.size());
  for (const std::string& file : arguments.operands) runs.push_back(load(file));
  const std::string page = htmlReport(runs, thresholdOf(arguments));
  path.empty() ? writeStandardOutput(page) : writeFile(path, page);
  return 0;
}

int dispatch(const Words& words) {
  if (words.empty()) {
    std::fputs(kUsage, stderr);
    return 2;
  }
  for (const std::string& word : words) {
    if (word != "-h" && word != "--help") continue;
    writeStandardOutput(kUsage);
    return 0;
  }
  const Words rest(words.begin() + 1, words.end());
  if (words[0] == "run") return runFolder(rest);
  if (words[0] == "compare") return compareFiles(rest);
  if (words[0] == "ab") return alternate(rest);
  if (words[0] == "report") return writeReport(rest);
  throw Unusable{"unknown command '" + words[0] + "'; see --help"};
}

}  // namespace
}  // namespace iobench

int main(int count, char** arguments) {
  return iobench::runMain("io-bench", count, arguments, iobench::dispatch);
}
