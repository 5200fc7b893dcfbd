#include "tools/iobench/results.h"

#include "tools/iobench/json.h"

namespace iobench {
namespace {

constexpr int kFormatVersion = 1;
// Within these, no ratio or logarithm overflows.
constexpr double kShortest = 1e-9, kLargest = 1e12;

constexpr struct {
  const char* key;
  Samples Benchmark::* samples;
} kOptionalSeries[] = {{"referenceSeconds", &Benchmark::referenceSeconds},
                       {"waitSeconds", &Benchmark::waitSeconds},
                       {"cpuSeconds", &Benchmark::cpuSeconds},
                       {"peakKilobytes", &Benchmark::peakKilobytes},
                       {"compilations", &Benchmark::compilations},
                       {"compileMilliseconds", &Benchmark::compileMilliseconds},
                       {"deoptimisations", &Benchmark::deoptimisations}};

std::string arrayOf(const Samples& samples) {
  Words items;
  for (const double sample : samples) items.push_back(format("%.9g", sample));
  return format("[%s]", join(items, ", ").c_str());
}

std::string arrayOf(Words words) {
  for (std::string& word : words) word = quoteJson(word);
  return format("[%s]", join(words, ", ").c_str());
}

std::string member(const char* key, const std::string& value) {
  return format("\"%s\": %s", key, value.c_str());
}

std::string toJson(const Benchmark& benchmark) {
  Words members = {member("name", quoteJson(benchmark.name)),
                   member("arguments", arrayOf(benchmark.arguments)),
                   benchmark.failure.empty() ? member("seconds", arrayOf(benchmark.seconds))
                                             : member("failure", quoteJson(benchmark.failure))};
  for (const auto& [key, samples] : kOptionalSeries) {
    if (!(benchmark.*samples).empty()) members.push_back(member(key, arrayOf(benchmark.*samples)));
  }
  return format("\n    {\n      %s\n    }", join(members, ",\n      ").c_str());
}

std::string textOf(const Json& object, const char* key) {
  return object.has(key) ? object[key].text() : "";
}

Samples samplesOf(const Json& object, const char* key, double least) {
  Samples samples;
  if (!object.has(key)) return samples;
  for (const Json& item : object[key].items()) samples.push_back(item.number(least, kLargest));
  return samples;
}

Benchmark parseBenchmark(const Json& object) {
  Benchmark benchmark;
  benchmark.name = object["name"].text();
  if (object.has("arguments")) benchmark.arguments = object["arguments"].words();
  benchmark.failure = textOf(object, "failure");
  if (!benchmark.failure.empty()) return benchmark;
  benchmark.seconds = samplesOf(object, "seconds", kShortest);
  if (benchmark.seconds.empty()) object.reject("has neither \"seconds\" nor a \"failure\"");
  for (const auto& [key, samples] : kOptionalSeries) benchmark.*samples = samplesOf(object, key, 0);
  benchmark.referenceSeconds = samplesOf(object, "referenceSeconds", kShortest);
  for (const char* key : {"waitSeconds", "referenceSeconds"}) {
    const size_t count = samplesOf(object, key, 0).size();
    if (count != 0 && count != benchmark.seconds.size()) {
      object[key].reject("must have as many items as seconds");
    }
  }
  for (const double net : benchmark.netSeconds()) {
    if (net <= 0) object["waitSeconds"].reject("must be less than seconds");
  }
  return benchmark;
}

}  // namespace

Samples Benchmark::netSeconds() const {
  Samples net = seconds;
  for (size_t i = 0; i < waitSeconds.size(); ++i) net[i] -= waitSeconds[i];
  return net;
}

const Benchmark* Results::find(const std::string& name) const {
  for (const Benchmark& benchmark : benchmarks) {
    if (benchmark.name == name) return &benchmark;
  }
  return nullptr;
}

std::string describe(const Machine& machine) {
  Words parts;
  for (const std::string& part :
       {machine.cpu, machine.cores > 0 ? format("%g cores", machine.cores) : "", machine.simd,
        machine.system}) {
    if (!part.empty()) parts.push_back(part);
  }
  return parts.empty() ? "unknown" : join(parts, ", ");
}

std::string toJson(const Results& results) {
  const Machine& machine = results.machine;
  const Words traits = {
      member("cpu", quoteJson(machine.cpu)), member("cores", format("%g", machine.cores)),
      member("system", quoteJson(machine.system)), member("simd", quoteJson(machine.simd))};
  Words benchmarks;
  for (const Benchmark& benchmark : results.benchmarks) benchmarks.push_back(toJson(benchmark));
  const Words members = {member("formatVersion", format("%d", kFormatVersion)),
                         member("label", quoteJson(results.label)),
                         member("date", quoteJson(results.date)),
                         member("version", quoteJson(results.version)),
                         member("command", arrayOf(results.command)),
                         member("pairing", quoteJson(results.pairing)),
                         member("machine", format("{%s}", join(traits, ", ").c_str())),
                         member("benchmarks", format("[%s\n  ]", join(benchmarks, ",").c_str()))};
  return format("{\n  %s\n}\n", join(members, ",\n  ").c_str());
}

Results parseResults(std::string_view text, const std::string& fileName) {
  const Json root = Json::parse(text, fileName);
  if (const double version = root["formatVersion"].number(0, kLargest); version != kFormatVersion) {
    throw Unusable{format("%s has format version %g, but this io-bench reads version %d",
                          fileName.c_str(), version, kFormatVersion)};
  }
  Results results;
  results.label = textOf(root, "label");
  if (results.label.empty()) results.label = fileName;
  results.date = textOf(root, "date");
  results.version = textOf(root, "version");
  results.pairing = textOf(root, "pairing");
  if (root.has("command")) results.command = root["command"].words();
  if (root.has("machine")) {
    const Json machine = root["machine"];
    results.machine = {textOf(machine, "cpu"), textOf(machine, "system"), textOf(machine, "simd"),
                       machine.has("cores") ? machine["cores"].number(0, kLargest) : 0};
  }
  for (const Json& item : root["benchmarks"].items()) {
    const Benchmark benchmark = parseBenchmark(item);
    if (results.find(benchmark.name) != nullptr) item.reject("repeats the name " + benchmark.name);
    results.benchmarks.push_back(benchmark);
  }
  if (results.benchmarks.empty()) root["benchmarks"].reject("is empty");
  return results;
}

}  // namespace iobench
