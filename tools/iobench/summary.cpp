#include "tools/iobench/summary.h"

#include <algorithm>

namespace iobench {
namespace {

size_t widthOf(const std::string& text) {
  return std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xc0) != 0x80; });
}

std::string plainTable(const std::vector<Words>& rows) {
  std::vector<size_t> widths(rows.front().size());
  for (const Words& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], widthOf(row[i]));
  }
  std::string table;
  for (const Words& row : rows) {
    table.append(row[0]).append(widths[0] - widthOf(row[0]), ' ');
    for (size_t i = 1; i < row.size(); ++i) {
      table.append(widths[i] - widthOf(row[i]) + 2, ' ').append(row[i]);
    }
    table += '\n';
  }
  return table;
}

std::string timeOf(const Benchmark* benchmark) {
  if (benchmark == nullptr) return "-";
  if (!benchmark->failure.empty()) return "failed";
  return formatSeconds(typicalTime(benchmark->netSeconds()).value);
}

std::string medianOf(const Benchmark* benchmark, Samples Benchmark::* series, double unit,
                     int decimals) {
  if (benchmark == nullptr || (benchmark->*series).empty()) return "-";
  return format("%.*f", decimals, median(benchmark->*series) / unit);
}

// Where to look first when a time has changed.
Words cluesOf(const Benchmark* benchmark) {
  return {medianOf(benchmark, &Benchmark::peakKilobytes, 1024, 1),
          medianOf(benchmark, &Benchmark::compileMilliseconds, 1, 0),
          medianOf(benchmark, &Benchmark::deoptimisations, 1, 0)};
}

Words withClueHeadings(Words headings) {
  headings.insert(headings.end(), {"peak MB", "compile ms", "deopts"});
  return headings;
}

}  // namespace

Words changeHeadings() {
  return withClueHeadings({"benchmark", "old", "new", "ratio", "95% interval", "verdict"});
}

Words cellsOf(const Change& change) {
  const auto& ratio = change.ratio;
  Words cells = {change.name,
                 timeOf(change.before),
                 timeOf(change.after),
                 ratio ? format("%.2f", ratio->value) : "-",
                 ratio ? format("%.2f to %.2f", ratio->low, ratio->high) : "-",
                 nameOf(change.verdict)};
  const Words old = cluesOf(change.before), now = cluesOf(change.after);
  for (size_t i = 0; i < old.size(); ++i) {
    cells.push_back(old[i] == now[i] ? now[i] : old[i] + " → " + now[i]);
  }
  return cells;
}

std::string summarise(const Results& results) {
  std::vector<Words> rows = {withClueHeadings({"benchmark", "time"})};
  for (const Benchmark& benchmark : results.benchmarks) {
    Words& row = rows.emplace_back(cluesOf(&benchmark));
    row.insert(row.begin(), {printable(benchmark.name), timeOf(&benchmark)});
  }
  return plainTable(rows);
}

std::string summarise(const Comparison& comparison, bool markdown) {
  const auto escape = markdown ? escapeMarkdown : printable;
  std::vector<Words> rows = {changeHeadings()};
  for (const Change& change : comparison.changes) {
    Words& row = rows.emplace_back(cellsOf(change));
    row[0] = escape(row[0]);
    if (markdown && change.isRegression()) row[5] = format("**%s**", row[5].c_str());
  }
  std::string text = (markdown ? markdownTable(rows) : plainTable(rows)) + '\n';
  for (const Note& note : comparison.notes) {
    text.append(markdown ? "- " : "").append(note.remark);
    if (!note.quotation.empty()) text.append(" ").append(escape(note.quotation));
    text += '\n';
  }
  if (!comparison.notes.empty()) text += '\n';
  return text + comparison.conclusion + '\n';
}

}  // namespace iobench
