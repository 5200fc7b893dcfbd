#include "tools/iobench/text.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace iobench {
namespace {

constexpr size_t kLargestFile = size_t{256} << 20;

[[noreturn]] void cannot(const char* verb, const std::string& path, int error) {
  throw Unusable{format("cannot %s %s: %s", verb, path.c_str(), std::strerror(error))};
}

bool put(std::string_view text, FILE* file) {
  return std::fwrite(text.data(), 1, text.size(), file) == text.size() && std::fflush(file) == 0;
}

// A device or a pipe, which must be written in place rather than replaced.
bool isStream(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return false;
  if (S_ISDIR(status.st_mode)) cannot("write", path, EISDIR);
  return !S_ISREG(status.st_mode);
}

std::string followLinks(const std::string& path) {
  char resolved[PATH_MAX];
  return realpath(path.c_str(), resolved) != nullptr ? resolved : path;
}

std::string temporaryBeside(const std::string& path) {
  return format("%s.%d.tmp", followLinks(path).c_str(), getpid());
}

}  // namespace

std::string format(const char* pattern, ...) {
  va_list arguments;
  va_start(arguments, pattern);
  char* buffer = nullptr;
  const int size = vasprintf(&buffer, pattern, arguments);
  va_end(arguments);
  if (size < 0) throw Unusable{"out of memory"};
  std::string text(buffer, size);
  std::free(buffer);
  return text;
}

bool contains(const Words& words, const std::string& word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string join(const Words& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) {
    if (&word != words.data()) text += separator;
    text += word;
  }
  return text;
}

Words split(std::string_view text, char separator) {
  Words words;
  while (!text.empty()) {
    const size_t end = text.find(separator);
    words.emplace_back(text.substr(0, end));
    text.remove_prefix(end == std::string_view::npos ? text.size() : end + 1);
  }
  return words;
}

std::string formatSeconds(double seconds) {
  if (seconds >= 1) return format("%.2f s", seconds);
  return format("%.*f ms", seconds < 0.01 ? 2 : seconds < 0.1 ? 1 : 0, seconds * 1000);
}

std::string formatMegabytes(double kilobytes) { return format("%.1f MB", kilobytes / 1024); }

std::string printable(std::string_view text) {
  std::string result;
  for (const unsigned char byte : text) {
    if (byte == '\n') {
      result += "\\n";
    } else if (byte < ' ' || byte == 0x7f) {
      result += format("\\x%02x", byte);
    } else {
      result += static_cast<char>(byte);
    }
  }
  return result;
}

std::string escapeMarkdown(std::string_view text) {
  // Forges find mentions, links and emoji even in escaped text, but never in a code span.
  std::string body;
  std::string fence = "`";
  for (const char byte : printable(text)) {
    if (byte == '|') body += '\\';
    body += byte;
    if (body.ends_with(fence)) fence += '`';
  }
  const char* padding = fence.size() > 1 || body.empty() ? " " : "";
  return fence + padding + body + padding + fence;
}

std::string escapeHtml(std::string_view text) {
  std::string result;
  for (const char byte : printable(text)) {
    result += std::strchr("<>&\"'", byte) != nullptr ? format("&#%d;", byte) : std::string(1, byte);
  }
  return result;
}

std::string markdownTable(const std::vector<Words>& rows) {
  std::string table;
  for (const Words& row : rows) {
    table.append("| ").append(join(row, " | ")).append(" |\n");
    if (&row != rows.data()) continue;
    table += "| --- |";
    for (size_t column = 1; column < row.size(); ++column) table += " ---: |";
    table += '\n';
  }
  return table;
}

std::string readFile(const std::string& path) {
  FILE* file = std::fopen(path.c_str(), "rbe");
  if (file == nullptr) cannot("read", path, errno);
  std::string text;
  char buffer[4096];
  while (text.size() <= kLargestFile) {
    const size_t count = std::fread(buffer, 1, sizeof buffer, file);
    text.append(buffer, count);
    if (count < sizeof buffer) break;
  }
  const int error = std::ferror(file) != 0 ? errno : text.size() > kLargestFile ? EFBIG : 0;
  std::fclose(file);
  if (error != 0) cannot("read", path, error);
  if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
    throw Unusable{path + " is in UTF-16; save it as UTF-8"};
  }
  if (text.starts_with("\xef\xbb\xbf")) text.erase(0, 3);
  return text;
}

void writeFile(const std::string& path, std::string_view contents) {
  const bool inPlace = isStream(path);
  const std::string target = inPlace ? path : temporaryBeside(path);
  FILE* file = std::fopen(target.c_str(), inPlace ? "we" : "wxe");
  if (file == nullptr) cannot("write", path, errno);
  int error = put(contents, file) && (inPlace || fsync(fileno(file)) == 0) ? 0 : errno;
  if (std::fclose(file) != 0 && error == 0) error = errno;
  if (!inPlace) {
    if (error == 0 && std::rename(target.c_str(), followLinks(path).c_str()) != 0) error = errno;
    if (error != 0) unlink(target.c_str());
  }
  if (error != 0) cannot("write", path, error);
}

void requireWritable(const std::string& path) {
  if (isStream(path)) return;
  const std::string temporary = temporaryBeside(path);
  FILE* file = std::fopen(temporary.c_str(), "wxe");
  if (file == nullptr) cannot("write", path, errno);
  std::fclose(file);
  unlink(temporary.c_str());
}

void writeStandardOutput(std::string_view text) {
  if (!put(text, stdout)) cannot("write", "standard output", errno);
}

}  // namespace iobench
