#include "tools/iobench/report.h"

#include <algorithm>
#include <cmath>

#include "tools/iobench/summary.h"

namespace iobench {
namespace {

constexpr const char* kHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Benchmark report</title>
<style>
:root { color-scheme: light dark; --rule: #8885; --soft: #777; --bad: #d43d2a; --good: #1f8a4c; }
body { font: 14px/1.45 system-ui, sans-serif; max-width: 84rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2rem; }
h2, p, li, figcaption, td:first-child { overflow-wrap: anywhere; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .6rem; border-bottom: 1px solid var(--rule); text-align: left; }
.ratios :is(th, td):not(:first-child) { text-align: right; white-space: nowrap; }
.ratios td:first-child { min-width: 8rem; }
.bad { color: var(--bad); } .good { color: var(--good); } .hint { color: var(--soft); }
.history { display: grid; grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr)); gap: 1.5rem; }
figure { margin: 0; align-self: end; } figcaption { font-weight: 600; }
svg { display: block; fill: currentColor; } svg text { font-size: 11px; fill: var(--soft); }
svg .bad { fill: var(--bad); } rect { fill: #8882; }
path { fill: none; stroke: currentColor; stroke-width: 1.5; }
.rule { stroke: var(--rule); stroke-width: 1; } .trend { stroke: #4a86d8; }
</style>
<h1>Benchmark report</h1>
)";

std::string element(const char* tag, const std::string& html, const char* style = "") {
  const std::string attribute = *style != 0 ? format(" class=\"%s\"", style) : "";
  return format("<%s%s>%s</%s>\n", tag, attribute.c_str(), html.c_str(), tag);
}

std::string cells(const char* tag, const Words& texts) {
  std::string html;
  for (const std::string& text : texts) html += element(tag, escapeHtml(text));
  return html;
}

std::string label(double x, double y, const char* anchor, const std::string& text) {
  return format(R"(<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>)", x, y, anchor,
                text.c_str());
}

// A logarithmic axis from 1 / widest to widest, so that twice and half as long look alike.
struct RatioAxis {
  double widest, limit;

  [[nodiscard]] double x(double ratio) const {
    return 130 + 110 * std::clamp(std::log(ratio) / std::log(widest), -1.0, 1.0);
  }
  [[nodiscard]] std::string scale() const {
    std::string svg = R"(<svg width="260" height="16">)";
    for (const double tick : {1 / widest, 1.0, widest}) {
      svg += label(x(tick), 12, "middle", format("%.2f", tick));
    }
    return svg + "</svg>";
  }
  [[nodiscard]] std::string errorBar(const Interval& ratio) const {
    std::string bar = format("M%.1f 11H%.1f", x(ratio.low), x(ratio.high));
    for (const double end : {ratio.low, ratio.high}) {
      // An end beyond the axis gets no cap.
      if (end >= 1 / widest && end <= widest) bar += format("M%.1f 6v10", x(end));
    }
    return format(R"(<svg width="260" height="22" role="img" aria-label="ratio %.2f">)"
                  R"(<rect x="%.1f" width="%.1f" height="22"/><path class="rule" d="M130 0v22"/>)"
                  R"(<path d="%s"/><circle cx="%.1f" cy="11" r="3.5"/></svg>)",
                  ratio.value, x(1 / limit), x(limit) - x(1 / limit), bar.c_str(), x(ratio.value));
  }
};

std::string ratioSection(const Results& before, const Results& after, double thresholdPercent) {
  const Comparison comparison = compare(before, after, thresholdPercent);
  const double limit = 1 + thresholdPercent / 100;
  RatioAxis axis{limit * 1.15, limit};
  for (const Change& change : comparison.changes) {
    if (!change.ratio) continue;
    // One wild interval must not squeeze all the others.
    const double reach = std::min(std::max(change.ratio->high, 1 / change.ratio->low) * 1.01, 2.0);
    axis.widest = std::max({axis.widest, reach, change.ratio->value, 1 / change.ratio->value});
  }

  const auto row = [](const char* tag, const Words& texts, const std::string& picture) {
    return cells(tag, {texts[0]}) + element(tag, picture) +
           cells(tag, Words(texts.begin() + 1, texts.end()));
  };
  std::string rows = element("tr", row("th", changeHeadings(), axis.scale()));
  for (const Change& change : comparison.changes) {
    const char* style = change.verdict == Verdict::Faster ? "good" : "";
    rows +=
        element("tr", row("td", cellsOf(change), change.ratio ? axis.errorBar(*change.ratio) : ""),
                change.isRegression() ? "bad" : style);
  }
  std::string notes;
  for (const Note& note : comparison.notes) {
    notes += element("li", note.remark + ' ' + escapeHtml(note.quotation));
  }
  return element("h2", escapeHtml(after.label + " against " + before.label)) +
         element("p", comparison.conclusion, comparison.regressed ? "bad" : "") +
         element("div", element("table", rows, "ratios"), "scroll") +
         element("p", "New time over old: right is slower. The grey band is the threshold.",
                 "hint") +
         element("ul", notes);
}

std::string singleRunSection(const Results& run) {
  Words lines = split(summarise(run), '\n');
  for (std::string& line : lines) line = escapeHtml(line);
  return element("pre", join(lines, "\n"), "scroll");
}

std::string historyChart(const std::vector<Results>& runs, const std::string& name) {
  constexpr double kLeft = 56, kWidth = 236, kBottom = 112, kHeight = 100;
  std::vector<std::optional<Interval>> times(runs.size());
  double top = 0;
  for (size_t i = 0; i < runs.size(); ++i) {
    const Benchmark* benchmark = runs[i].find(name);
    if (benchmark == nullptr || !benchmark->failure.empty()) continue;
    times[i] = typicalTime(benchmark->netSeconds());
    top = std::max(top, std::min(times[i]->high, times[i]->value * 2) * 1.1);
  }
  const auto y = [&](double seconds) { return kBottom - kHeight * std::min(seconds / top, 1.0); };

  std::string svg, marks, trend;
  for (const double share : {0.0, 0.5, 1.0}) {
    const double level = kBottom - kHeight * share;
    svg += format(R"(<path class="rule" d="M%g %gh%g"/>)", kLeft, level, kWidth);
    if (top > 0)
      svg += label(kLeft - 5, level + 4, "end", share > 0 ? formatSeconds(top * share) : "0");
  }
  for (size_t i = 0; i < runs.size(); ++i) {
    const double x = kLeft + kWidth * (i + 0.5) / runs.size();
    if (i % (runs.size() / 10 + 1) == 0) svg += label(x, 128, "middle", format("%zu", i + 1));
    const Benchmark* benchmark = runs[i].find(name);
    if (benchmark == nullptr) continue;
    const std::optional<Interval>& time = times[i];
    const std::string tip =
        element("title", escapeHtml(runs[i].label + ": " +
                                    (time ? formatSeconds(time->value) : benchmark->failure)));
    if (!time) {
      marks += format(R"(<text class="bad" x="%.1f" y="106" text-anchor="middle">✕%s</text>)", x,
                      tip.c_str());
      continue;
    }
    const bool continues =
        i > 0 && times[i - 1] && runs[i - 1].find(name)->arguments == benchmark->arguments;
    trend += format("%c%.1f %.1f", continues ? 'L' : 'M', x, y(time->value));
    marks += format(R"(<path d="M%.1f %.1fh6m-3 0V%.1fm-3 0h6"/>)"
                    R"(<circle cx="%.1f" cy="%.1f" r="2.5">%s</circle>)",
                    x - 3, y(time->low), y(time->high), x, y(time->value), tip.c_str());
  }
  return element("figure", element("figcaption", escapeHtml(name)) +
                               format(R"(<svg viewBox="0 0 300 132">%s<path class="trend" d="%s"/>)"
                                      "%s</svg>",
                                      svg.c_str(), trend.c_str(), marks.c_str()));
}

std::string historySection(const std::vector<Results>& runs) {
  Words names;
  std::string charts;
  for (const Results& run : runs) {
    for (const Benchmark& benchmark : run.benchmarks) {
      if (contains(names, benchmark.name)) continue;
      names.push_back(benchmark.name);
      charts += historyChart(runs, benchmark.name);
    }
  }
  return element("h2", "History") +
         element("p", "Times by run, with 95% intervals. ✕ marks a failure.", "hint") +
         element("div", charts, "history");
}

std::string runSection(const std::vector<Results>& runs) {
  std::string rows =
      element("tr", cells("th", {"run", "label", "date", "version", "command", "machine"}));
  for (size_t i = 0; i < runs.size(); ++i) {
    const Results& run = runs[i];
    rows += element("tr", cells("td", {format("%zu", i + 1), run.label, run.date, run.version,
                                       join(run.command, " "), describe(run.machine)}));
  }
  return element("h2", "Runs") + element("div", element("table", rows), "scroll");
}

}  // namespace

std::string htmlReport(const std::vector<Results>& runs, double thresholdPercent) {
  const std::string latest =
      runs.size() > 1 ? ratioSection(runs[runs.size() - 2], runs.back(), thresholdPercent)
                      : singleRunSection(runs.back());
  return kHead + latest + historySection(runs) + runSection(runs) + "</html>\n";
}

}  // namespace iobench
