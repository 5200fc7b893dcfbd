// Text and whole files. The locale is never set, so numbers always have a decimal point.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace iobench {

using Words = std::vector<std::string>;

// Thrown for input that cannot be used. The program prints the cause and exits with status 2.
struct Unusable {
  std::string cause;
};

[[gnu::format(printf, 1, 2)]] std::string format(const char* pattern, ...);
bool contains(const Words& words, const std::string& word);
std::string join(const Words& words, std::string_view separator);
Words split(std::string_view text, char separator);
std::string formatSeconds(double seconds);
std::string formatMegabytes(double kilobytes);

// Each makes any text read as itself, on one line, in a terminal, Markdown or HTML.
std::string printable(std::string_view text);
std::string escapeMarkdown(std::string_view text);
std::string escapeHtml(std::string_view text);

// The first row is the heading. The first column is aligned left and the others right.
std::string markdownTable(const std::vector<Words>& rows);

// Drops a byte-order mark.
std::string readFile(const std::string& path);
// Readers see the old contents or the new, never a part.
void writeFile(const std::string& path, std::string_view contents);
// Fails now as writeFile would after a long run.
void requireWritable(const std::string& path);
void writeStandardOutput(std::string_view text);

}  // namespace iobench
