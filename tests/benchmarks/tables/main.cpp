// Prints one of the tables of docs/performance.md. tests/benchmarks/run starts it in the project's
// root, and describes its flags.
#include <algorithm>
#include <cstdio>

#include "tests/benchmarks/tables/chart.h"
#include "tools/iobench/arguments.h"
#include "tools/iobench/measure.h"
#include "tools/iobench/statistics.h"

namespace bench {
namespace {

using namespace iobench;

constexpr const char* kProgramsFolder = "tests/benchmarks/programs";
constexpr const char* kApplicationsFolder = "tests/benchmarks/applications";

Entrant ioJit() { return {"io --jit", {besideThisProgram("io"), "--jit"}, ".io"}; }
Entrant ioDefault() { return {"io", {besideThisProgram("io")}, ".io"}; }

void print(const std::string& caption, const std::vector<Words>& rows) {
  writeStandardOutput(format("%s:\n\n%s\n", caption.c_str(), markdownTable(rows).c_str()));
}

std::string ratioText(double ratio) { return format("%.2f", ratio); }

bool isListed(const Arguments& arguments, const char* flag, const std::string& name) {
  return contains(split(arguments.text(flag), ','), name);
}

// Adds the peer if it is wanted and installed, and says which.
void invite(std::vector<Entrant>& entrants, const Arguments& arguments, const char* program,
            const char* extension) {
  if (isListed(arguments, "--without", program)) return;
  try {
    const std::string banner = runProcess({program, "-v"}, 10).output;
    const std::string version = banner.substr(0, std::min(banner.find("Copy"), banner.find('\n')));
    writeStandardOutput(format("`%s` is %s.\n", program,
                               version.substr(0, version.find_last_not_of(" -") + 1).c_str()));
    entrants.push_back({program, {program}, extension});
  } catch (const Unusable&) {
    writeStandardOutput(format("`%s` is not installed, and is skipped.\n", program));
  }
}

std::vector<Case> chosenPrograms(const Arguments& arguments, const std::string& folder,
                                 bool small) {
  std::vector<Case> programs;
  for (const Case& program : readSizes(folder, small)) {
    if (!arguments.has("--only") || isListed(arguments, "--only", program.name)) {
      programs.push_back(program);
    }
  }
  if (programs.size() < split(arguments.text("--only"), ',').size()) {
    throw Unusable{"--only takes names from " + folder + "/sizes.tsv"};
  }
  return programs;
}

// The entrant's place in the list, or the list's size.
size_t placeOf(const std::vector<Entrant>& entrants, const char* name) {
  size_t place = 0;
  while (place < entrants.size() && entrants[place].name != name) ++place;
  return place;
}

// The last row of `times` holds geometric means.
void printRatios(const std::vector<Entrant>& entrants, const std::vector<ChartRow>& times) {
  constexpr const char* kPairs[][2] = {
      {"io --jit", "luajit"}, {"io --jit", "node"}, {"io", "lua5.4"}, {"io --jit", "io"}};
  std::vector<Words> rows = {{"program"}};
  for (const ChartRow& row : times) rows.push_back({row.name});
  for (const auto& [ours, theirs] : kPairs) {
    const size_t a = placeOf(entrants, ours), b = placeOf(entrants, theirs);
    if (std::max(a, b) == entrants.size()) continue;
    rows[0].push_back(format("`%s` ÷ `%s`", ours, theirs));
    for (size_t i = 0; i < times.size(); ++i) {
      rows[i + 1].push_back(ratioText(times[i].times[a] / times[i].times[b]));
    }
  }
  if (rows[0].size() > 1) print("Ratios of those times, where below 1 is faster", rows);
}

void writeChart(const std::string& path, const std::vector<Entrant>& entrants,
                std::vector<ChartRow> times) {
  const size_t luajit = placeOf(entrants, "luajit");
  const size_t baseline = luajit < entrants.size() ? luajit : 0;
  for (ChartRow& row : times) {
    const double unit = row.times[baseline];
    for (double& ratio : row.times) ratio /= unit;
  }
  writeFile(path, drawChart(entrants, entrants[baseline].name, times));
  std::fprintf(stderr, "wrote %s\n", path.c_str());
}

std::vector<Entrant> chosenTiers(const Arguments& arguments) {
  if (isListed(arguments, "--without", "io")) return {ioJit()};
  return {ioJit(), ioDefault()};
}

// Prints times, their ratios and peak memory, and answers the times.
std::vector<ChartRow> compareEntrants(const Arguments& arguments,
                                      const std::vector<Entrant>& entrants,
                                      const std::vector<Case>& chosen) {
  const int runs = arguments.count("--runs", 3, 1);
  std::vector<Words> timeRows = {{"program"}};
  for (const Entrant& entrant : entrants) timeRows[0].push_back(escapeMarkdown(entrant.name));
  std::vector<Words> memoryRows = timeRows;
  std::vector<ChartRow> times;
  for (const Case& program : chosen) {
    std::fprintf(stderr, "%s\n", program.name.c_str());
    times.push_back({program.name, {}});
    memoryRows.push_back({program.name});
    for (const Score& score : takeTurns(entrants, program, runs)) {
      times.back().times.push_back(score.seconds);
      memoryRows.back().push_back(formatMegabytes(score.peakKilobytes));
    }
  }
  ChartRow means{"geometric mean", {}};
  for (size_t i = 0; i < entrants.size(); ++i) {
    Samples column(times.size());
    for (size_t row = 0; row < times.size(); ++row) column[row] = times[row].times[i];
    means.times.push_back(geometricMean(column));
  }
  times.push_back(means);
  for (const ChartRow& row : times) {
    timeRows.push_back({row.name});
    for (const double seconds : row.times) timeRows.back().push_back(formatSeconds(seconds));
  }

  print(format("\nWhole-process times at the %s sizes, the best of %d",
               arguments.has("--small") ? "small" : "full", runs),
        timeRows);
  printRatios(entrants, times);
  print("Peak resident memory", memoryRows);
  return times;
}

void programs(const Arguments& arguments) {
  const std::vector<Case> chosen =
      chosenPrograms(arguments, kProgramsFolder, arguments.has("--small"));
  if (arguments.has("--chart")) requireWritable(arguments.text("--chart"));
  std::vector<Entrant> entrants = chosenTiers(arguments);
  invite(entrants, arguments, "luajit", ".lua");
  invite(entrants, arguments, "lua5.4", ".lua");
  invite(entrants, arguments, "node", ".js");
  const std::vector<ChartRow> times = compareEntrants(arguments, entrants, chosen);
  if (arguments.has("--chart")) writeChart(arguments.text("--chart"), entrants, times);
}

void applications(const Arguments& arguments) {
  const std::vector<Case> chosen =
      chosenPrograms(arguments, kApplicationsFolder, arguments.has("--small"));
  writeStandardOutput("Applications.\n\n");
  std::vector<Entrant> entrants = chosenTiers(arguments);
  invite(entrants, arguments, "node", ".js");
  compareEntrants(arguments, entrants, chosen);
}

void startUp(const Arguments& arguments) {
  const int runs = arguments.count("--runs", 300, 1);
  std::vector<Entrant> entrants = {ioJit(), ioDefault()};
  invite(entrants, arguments, "luajit", ".lua");
  const bool hasPeer = entrants.back().name == "luajit";
  std::vector<Attempt> attempts;
  attempts.reserve(entrants.size());
  for (const Entrant& entrant : entrants) {
    const char* code = entrant.extension == ".io" ? "1" : "a=1";
    attempts.push_back(
        {entrant.command, {format("%s -e %s", entrant.name.c_str(), code), "", {"-e", code}, {}}});
  }
  const std::vector<Score> scores = takeTurns(attempts, runs);
  std::vector<Words> rows = {{"command", "time", "÷ `luajit`", "peak memory"}};
  for (size_t i = 0; i < scores.size(); ++i) {
    rows.push_back({escapeMarkdown(attempts[i].job.name), formatSeconds(scores[i].seconds),
                    hasPeer ? ratioText(scores[i].seconds / scores.back().seconds) : "-",
                    formatMegabytes(scores[i].peakKilobytes)});
  }
  print(format("\nStart-up, the best of %d", runs), rows);
}

void shortScripts(const Arguments& arguments) {
  const int runs = arguments.count("--runs", 10, 1);
  std::vector<Words> rows = {{"program", "`io --jit`", "`io`", "ratio", "difference"}};
  for (const Case& program : chosenPrograms(arguments, kProgramsFolder, true)) {
    const std::vector<Score> scores = takeTurns({ioJit(), ioDefault()}, program, runs);
    const double with = scores[0].seconds, without = scores[1].seconds;
    rows.push_back({program.name, formatSeconds(with), formatSeconds(without),
                    ratioText(with / without), format("%+.1f ms", (with - without) * 1000)});
  }
  print(format("Short scripts: the programs at their small sizes, the best of %d", runs), rows);
}

void unlessBesideIf(const Arguments& arguments) {
  const int runs = arguments.count("--runs", 3, 1);
  std::vector<Case> loops = readSizes("tests/benchmarks/unless", arguments.has("--small"));
  for (Case& loop : loops) loop.script += ".io";
  std::vector<Words> rows = {{"command", "`if`", "`unless`", "ratio"}};
  for (const Entrant& tier : {ioJit(), ioDefault()}) {
    if (isListed(arguments, "--without", tier.name)) continue;
    const std::vector<Score> scores =
        takeTurns({{tier.command, loops.at(0)}, {tier.command, loops.at(1)}}, runs);
    rows.push_back({escapeMarkdown(tier.name), formatSeconds(scores[0].seconds),
                    formatSeconds(scores[1].seconds),
                    ratioText(scores[1].seconds / scores[0].seconds)});
  }
  print(format("A loop of %s turns through `if` and through a user's `unless`, the best of %d",
               loops[0].arguments[0].c_str(), runs),
        rows);
}

void setting(const Arguments& /*arguments*/) {
  const Results here = describeSetting(ioDefault().command);
  writeStandardOutput(
      format("%s, on %s.\n\n", here.version.c_str(), describe(here.machine).c_str()));
}

int printPart(const Words& words) {
  constexpr struct {
    const char* name;
    void (*print)(const Arguments&);
  } kParts[] = {{"machine", setting}, {"programs", programs},  {"applications", applications},
                {"startup", startUp}, {"short", shortScripts}, {"unless", unlessBesideIf}};
  const Arguments arguments(words, "--small --runs= --only= --without= --chart=");
  for (const auto& part : kParts) {
    if (arguments.operands != Words{part.name}) continue;
    part.print(arguments);
    return 0;
  }
  throw Unusable{"there is no part '" + join(arguments.operands, " ") + "'; see --help"};
}

}  // namespace
}  // namespace bench

int main(int count, char** arguments) {
  return iobench::runMain("tests/benchmarks/run", count, arguments, bench::printPart);
}
