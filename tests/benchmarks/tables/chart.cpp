#include "tests/benchmarks/tables/chart.h"

#include <algorithm>
#include <cmath>

namespace bench {
namespace {

using namespace iobench;

constexpr double kLeft = 140, kRight = 730, kTop = 64, kRowHeight = 22;

// Shapes differ as well as colours, for print and for colour-blind readers.
constexpr const char* kMarks[] = {
    R"(<circle r="6" fill="#d55e00")",
    R"(<circle r="4.5" fill="none" stroke="#d55e00" stroke-width="2")",
    R"(<path d="M-4-4h8v8h-8z" fill="#0072b2")",
    R"(<path d="M-4-4h8v8h-8z" fill="none" stroke="#0072b2" stroke-width="1.5")",
    R"(<path d="M0-6l6 10h-12z" fill="#009e73")",
};

std::string mark(size_t entrant, double x, double y) {
  return format("%s transform=\"translate(%.1f %.1f)\"/>\n", kMarks[entrant % std::size(kMarks)], x,
                y);
}

std::string label(double x, double y, const char* attributes, const std::string& text) {
  return format("<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>\n", x, y + 4, attributes,
                escapeHtml(text).c_str());
}

}  // namespace

std::string drawChart(const std::vector<Entrant>& entrants, const std::string& baseline,
                      const std::vector<ChartRow>& rows) {
  int least = -1, most = 1;  // powers of two
  for (const ChartRow& row : rows) {
    for (const double ratio : row.times) {
      least = std::min(least, static_cast<int>(std::floor(std::log2(ratio))));
      most = std::max(most, static_cast<int>(std::ceil(std::log2(ratio))));
    }
  }
  const auto x = [&](double power) {
    return kLeft + (kRight - kLeft) * (power - least) / (most - least);
  };
  const double bottom = kTop + kRowHeight * rows.size();

  // The white ground keeps it readable on a dark page.
  std::string svg = format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"760\" height=\"%g\" viewBox=\"0 0 760 "
      "%g\" "
      "font-family=\"sans-serif\" font-size=\"13\" fill=\"#222\">\n"
      "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
      bottom + 30, bottom + 30);
  svg += label(kLeft, 18, R"(font-weight="bold")",
               "Whole-process time, as a multiple of " + baseline + "'s (left is faster)");
  for (size_t i = 0; i < entrants.size(); ++i) {
    svg += mark(i, kLeft + 6 + 110 * i, 44) + label(kLeft + 18 + 110 * i, 44, "", entrants[i].name);
  }
  for (int power = least; power <= most; ++power) {
    svg += format("<path d=\"M%.1f %gV%g\" stroke=\"%s\"/>\n", x(power), kTop, bottom,
                  power == 0 ? "#777" : "#ddd");
    svg += label(x(power), bottom + 14, R"(text-anchor="middle")",
                 format(power < 0 ? "1/%g" : "%g", std::exp2(std::abs(power))));
  }
  double y = kTop + kRowHeight / 2;
  for (const ChartRow& row : rows) {
    const bool isSummary = &row == &rows.back();
    svg += format("<path d=\"M%g %gH%g\" stroke=\"#eee\"/>\n", kLeft, y, kRight);
    svg += label(kLeft - 14, y,
                 isSummary ? R"(text-anchor="end" font-weight="bold")" : R"(text-anchor="end")",
                 row.name);
    for (size_t i = row.times.size(); i-- > 0;) svg += mark(i, x(std::log2(row.times[i])), y);
    y += kRowHeight;
  }
  return svg + "</svg>\n";
}

}  // namespace bench
