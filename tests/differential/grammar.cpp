#include "tests/differential/grammar.h"

#include <algorithm>
#include <filesystem>
#include <set>
#include <stdexcept>

#include "tests/differential/files.h"

namespace io::differential {
namespace {

constexpr size_t kNone = std::string::npos;
// Past either limit a rule takes its first choice, which ends the recursion.
constexpr int kMostNesting = 2;
constexpr int kMostExpansions = 110;
// Stands for a change until all definitions are known.
constexpr char kChangeMark = '\x01';

struct Reference {
  size_t start;
  size_t end;
  bool isDefinition;
  std::string name;
};

// Its start is kNone if there is none.
Reference findReference(const std::string& text, size_t from) {
  const size_t start = text.find('$', from);
  if (start == kNone) return {kNone, kNone, false, {}};
  const bool isDefinition = text[start + 1] == '+';
  const size_t first = start + (isDefinition ? 2 : 1);
  const size_t end =
      std::min(text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", first), text.size());
  return {start, end, isDefinition, text.substr(first, end - first)};
}

Grammar::Choice parseChoice(const std::string& text) {
  const size_t digits = text.find_first_not_of("0123456789");
  if (digits == 0 || digits == kNone || text.compare(digits, 2, "| ") != 0) return {1, text};
  return {static_cast<unsigned>(std::stoul(text)), text.substr(digits + 2)};
}

class Expansion {
public:
  Expansion(const std::map<std::string, Grammar::Rule>& rules, uint64_t seed)
      : rules_(rules), random_(seed) {}

  std::string program() {
    std::string body = expandRule("program");
    // A change may bring in a definition, and that another change.
    while (placeChange(body) || placeChange(definitions_)) {
    }
    return expandRule("prelude") + "\n" + definitions_ + body + "\n";
  }

private:
  // SplitMix64: the standard distributions differ between libraries.
  uint64_t below(uint64_t limit) {
    uint64_t bits = random_ += 0x9E3779B97F4A7C15;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return (bits ^ (bits >> 31)) % limit;
  }

  // A choice that was taken gets likelier, so that a program meets the same feature again.
  const std::string& choose(const Grammar::Rule& rule) {
    const auto weightOf = [&](const Grammar::Choice& choice) {
      return choice.weight + (std::ranges::count(taken_, &choice) != 0 ? 3 : 0);
    };
    uint64_t total = 0;
    for (const auto& choice : rule) total += weightOf(choice);
    const Grammar::Choice* choice = rule.data();
    for (uint64_t rest = below(total); rest >= weightOf(*choice); ++choice) {
      rest -= weightOf(*choice);
    }
    taken_.push_back(choice);
    return choice->text;
  }

  std::string expandRule(const std::string& name) {
    const Grammar::Rule& rule = rules_.at(name);
    int& nesting = nesting_[name];
    const bool isRecursive = rule.front().weight == 0;
    const bool mustEnd = isRecursive && (nesting >= kMostNesting || expansions_ > kMostExpansions);
    ++expansions_;
    ++nesting;
    std::string text = expandText(mustEnd ? rule.front().text : choose(rule));
    --nesting;
    return text;
  }

  std::string expandText(const std::string& text) {
    std::string result;
    for (size_t done = 0;;) {
      const Reference next = findReference(text, done);
      result.append(text, done, next.start - done);
      if (next.start == kNone) return result;
      done = next.end;
      if (next.isDefinition) {
        define(next.name);
        if (text[done] == ' ') ++done;
      } else if (next.name == "change") {
        result += kChangeMark;
      } else {
        result += expandRule(next.name);
      }
    }
  }

  void define(const std::string& name) {
    if (std::ranges::count(defined_, name) != 0) return;
    defined_.push_back(name);
    if (rules_.contains(name + "_change")) changes_.push_back(name + "_change");
    const std::string definition = expandRule(name);
    if (!definition.empty()) definitions_ += definition + "\n";
  }

  bool placeChange(std::string& text) {
    const size_t mark = text.find(kChangeMark);
    if (mark == kNone) return false;
    const bool isAimed = !changes_.empty() && below(4) != 0;
    const std::string rule = isAimed ? changes_[below(changes_.size())] : "any_change";
    const std::string change = expandRule(rule);
    text.replace(mark, 1, change);
    return true;
  }

  const std::map<std::string, Grammar::Rule>& rules_;
  uint64_t random_;
  int expansions_ = 0;
  std::map<std::string, int> nesting_;
  std::vector<const Grammar::Choice*> taken_;
  std::vector<std::string> defined_;
  std::vector<std::string> changes_;
  std::string definitions_;
};

}  // namespace

Grammar::Grammar(const std::string& text) {
  Rule* rule = nullptr;
  for (size_t start = 0; start < text.size();) {
    const size_t end = std::min(text.find('\n', start), text.size());
    const std::string line = text.substr(start, end - start);
    start = end + 1;
    const size_t indent = line.find_first_not_of(' ');
    if (indent == kNone || line[0] == '#') continue;
    if (indent == 0 && line.back() == ':') {
      rule = &rules_[line.substr(0, line.size() - 1)];
    } else if (indent == 2 && rule != nullptr) {
      rule->push_back(parseChoice(line.substr(indent)));
    } else if (indent >= 4 && rule != nullptr && !rule->empty()) {
      rule->back().text += "\n" + line.substr(4);
    } else {
      throw std::runtime_error("the grammar has a malformed line: " + line);
    }
  }
  for (auto& [name, choices] : rules_) {
    // The fallback comes first, whichever file gave it.
    const auto fallback = std::ranges::find(choices, 0U, &Choice::weight);
    if (fallback != choices.end()) std::rotate(choices.begin(), fallback, fallback + 1);
    for (const Choice& choice : choices) {
      for (Reference next = findReference(choice.text, 0); next.start != kNone;
           next = findReference(choice.text, next.end)) {
        if (next.name != "change" && !rules_.contains(next.name)) {
          throw std::runtime_error("the grammar's " + name + " uses an unknown rule " + next.name);
        }
      }
    }
  }
}

std::string Grammar::program(uint64_t seed) const { return Expansion(rules_, seed).program(); }

Grammar readGrammar(const std::string& folder) {
  // In order of name, since the order of choices decides what a seed means.
  std::set<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() == ".grammar") paths.insert(entry.path());
  }
  if (paths.empty()) throw std::runtime_error(folder + " has no .grammar file");
  std::string text;
  for (const std::string& path : paths) text += readFile(path) + "\n";
  return Grammar(text);
}

}  // namespace io::differential
