#include "tools/iobench/suite.h"

#include <dirent.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "tools/iobench/json.h"

namespace iobench {
namespace {

bool isFile(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && !S_ISDIR(status.st_mode);
}

Words scriptNames(const std::string& folder) {
  DIR* directory = opendir(folder.c_str());
  if (directory == nullptr) {
    throw Unusable{format("cannot read the folder %s: %s", folder.c_str(), std::strerror(errno))};
  }
  Words names;
  while (const dirent* entry = readdir(directory)) {
    const std::string_view file = entry->d_name;
    if (file.ends_with(".io") && !file.starts_with('.') && isFile(folder + '/' + entry->d_name)) {
      names.emplace_back(file.substr(0, file.size() - 3));
    }
  }
  closedir(directory);
  if (names.empty()) throw Unusable{folder + " has no *.io files"};
  std::sort(names.begin(), names.end());
  return names;
}

// False if the entry says that the file is no benchmark.
bool applyEntry(const Json& entry, Case& benchmark) {
  for (const std::string& key : entry.keys()) {
    if (!contains({"arguments", "output", "skip"}, key)) {
      entry.reject(format("has \"%s\", which is none of arguments, output and skip", key.c_str()));
    }
  }
  if (entry.has("arguments")) benchmark.arguments = entry["arguments"].words();
  if (entry.has("output")) benchmark.expectedOutput = entry["output"].text();
  return !entry.has("skip") || entry["skip"].text().empty();
}

std::string withoutLineEndings(std::string text) {
  std::erase(text, '\r');
  text.erase(text.find_last_not_of(" \t\n") + 1);
  return text;
}

// Short enough for a message, and cut between characters.
std::string excerpt(const std::string& text, size_t from) {
  const auto boundary = [&](size_t at) {
    while (at < text.size() && (text[at] & 0xc0) == 0x80) ++at;
    return std::min(at, text.size());
  };
  const size_t start = boundary(from), end = boundary(from + 120);
  return (start > 0 ? "..." : "") + printable(text.substr(start, end - start)) +
         (end < text.size() ? "..." : "");
}

// The likeliest explanation of a failure. Io reports an uncaught exception on standard output.
std::string lastWords(const Outcome& outcome) {
  for (const std::string* text : {&outcome.output, &outcome.errors}) {
    const size_t at = text->rfind("Exception: ");
    if (at != std::string::npos) return text->substr(at, text->find('\n', at) - at);
  }
  std::string last;
  for (const std::string& line : split(outcome.errors, '\n')) {
    if (!line.empty() && !line.starts_with("[jit] ")) last = line;
  }
  return last;
}

}  // namespace

Words Case::commandLine(Words command) const {
  if (!script.empty()) command.push_back(script);
  command.insert(command.end(), arguments.begin(), arguments.end());
  return command;
}

std::string Case::failureOf(const Outcome& outcome) const {
  if (!outcome.failure.empty()) {
    const std::string words = lastWords(outcome);
    return words.empty() ? outcome.failure : outcome.failure + ": " + excerpt(words, 0);
  }
  if (!expectedOutput) return {};
  const std::string actual = withoutLineEndings(outcome.output);
  const std::string expected = withoutLineEndings(*expectedOutput);
  if (actual == expected) return {};
  const size_t same =
      std::mismatch(actual.begin(), actual.end(), expected.begin(), expected.end()).first -
      actual.begin();
  const size_t from = same > 60 ? same - 60 : 0;
  return format("printed '%s', not '%s'", excerpt(actual, from).c_str(),
                excerpt(expected, from).c_str());
}

std::vector<Case> loadSuite(const std::string& folder, std::string manifest, const Words& only) {
  const Words names = scriptNames(folder);
  if (manifest.empty() && isFile(folder + "/bench.json")) manifest = folder + "/bench.json";
  const Json entries = Json::parse(manifest.empty() ? "{}" : readFile(manifest), manifest);
  const auto requireScripts = [&](const Words& wanted, const std::string& source) {
    for (const std::string& name : wanted) {
      if (contains(names, name)) continue;
      throw Unusable{format("%s names %s, but there is no %s/%s.io", source.c_str(), name.c_str(),
                            folder.c_str(), name.c_str())};
    }
  };
  requireScripts(entries.keys(), manifest);
  requireScripts(only, "--only");

  std::vector<Case> cases;
  for (const std::string& name : names) {
    const std::string stem = format("%s/%s", folder.c_str(), name.c_str());
    Case benchmark{name, stem + ".io", {}, {}};
    if (isFile(stem + ".out")) benchmark.expectedOutput = readFile(stem + ".out");
    if (entries.has(name.c_str()) && !applyEntry(entries[name.c_str()], benchmark)) continue;
    if (only.empty() || contains(only, name)) cases.push_back(benchmark);
  }
  if (cases.empty()) throw Unusable{manifest + " skips every benchmark"};
  return cases;
}

}  // namespace iobench
