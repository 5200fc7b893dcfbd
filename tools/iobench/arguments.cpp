#include "tools/iobench/arguments.h"

#include <charconv>
#include <cstdio>

namespace iobench {

Arguments::Arguments(const Words& words, const std::string& accepted) {
  const std::string known = ' ' + accepted + ' ';
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (!word.starts_with('-')) {
      operands.push_back(word);
      continue;
    }
    const std::string flag = word.substr(0, word.find('='));
    std::string value;
    if (known.find(' ' + flag + "= ") != std::string::npos) {
      if (flag != word) {
        value = word.substr(flag.size() + 1);
      } else if (i + 1 < words.size() && !words[i + 1].starts_with("--")) {
        value = words[++i];
      }
      if (value.empty()) throw Unusable{flag + " needs a value"};
    } else if (known.find(' ' + word + ' ') == std::string::npos) {
      throw Unusable{"unknown flag '" + word + "'; see --help"};
    }
    flags_.push_back(flag);
    values_.push_back(value);
  }
}

const std::string* Arguments::find(const char* flag) const {
  for (size_t i = flags_.size(); i-- > 0;) {
    if (flags_[i] == flag) return &values_[i];
  }
  return nullptr;
}

std::string Arguments::text(const char* flag) const {
  const std::string* value = find(flag);
  return value != nullptr ? *value : "";
}

double Arguments::number(const char* flag, double fallback, double least, double most) const {
  if (!has(flag)) return fallback;
  const std::string value = text(flag);
  const char* end = value.data() + value.size();
  double number = 0;
  const auto [stop, error] = std::from_chars(value.data(), end, number);
  if (error == std::errc() && stop == end && number >= least && number <= most) return number;
  throw Unusable{
      format("%s takes a number from %g to %g, not '%s'", flag, least, most, value.c_str())};
}

int Arguments::count(const char* flag, int fallback, int least) const {
  const double value = number(flag, fallback, least, 100'000);
  if (value != static_cast<int>(value)) throw Unusable{format("%s takes a whole number", flag)};
  return static_cast<int>(value);
}

int runMain(const char* program, int count, char** arguments, int (*body)(const Words&)) {
  try {
    return body(Words(arguments + 1, arguments + count));
  } catch (const Unusable& unusable) {
    std::fprintf(stderr, "%s: %s\n", program, printable(unusable.cause).c_str());
    return 2;
  }
}

}  // namespace iobench
