// The input is a results file of io-bench, or two with a zero byte between them.
#include "tests/fuzz/fuzzer.h"
#include "tools/iobench/report.h"
#include "tools/iobench/summary.h"

using namespace iobench;
using namespace fuzz;

int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  constexpr double kThresholdPercent = 5;
  const auto [first, second] = splitAt({data, size}, '\0');
  std::vector<Results> runs;
  try {
    runs.push_back(parseResults(first, "before"));
    runs.push_back(second.empty() ? runs.front() : parseResults(second, "after"));
  } catch (const Unusable& refusal) {
    require(!refusal.cause.empty(), "a refusal gives its cause");
    return 0;
  }
  const Comparison comparison = compare(runs[0], runs[1], kThresholdPercent);
  require(!second.empty() || !comparison.regressed, "no run is slower than itself");
  for (const std::string& text : {summarise(runs[0]), summarise(comparison, false),
                                  summarise(comparison, true), toJson(runs[0])}) {
    require(text.find('\x1B') == std::string::npos, "no file can control the terminal");
  }
  require(htmlReport(runs, kThresholdPercent).find("<script") == std::string::npos,
          "no file can put a script into the report");
  return 0;
}
