#include "tests/differential/shrinker.h"

#include <algorithm>

namespace io::differential {
namespace {

// A statement or an argument, without the separator after it.
struct Piece {
  size_t start;
  size_t end;
};

// In order of their starts, so a piece comes before those inside it.
std::vector<Piece> piecesOf(const std::string& program) {
  std::vector<Piece> pieces;
  std::vector<size_t> starts = {0};
  bool isInText = false;
  for (size_t at = 0; at < program.size() && !starts.empty(); ++at) {
    const char c = program[at];
    if (c == '"') isInText = !isInText;
    if (isInText) {
      if (c == '\\') ++at;
    } else if (c == '(') {
      starts.push_back(at + 1);
    } else if (c == ')' || c == ',' || c == ';' || c == '\n') {
      pieces.push_back({starts.back(), at});
      starts.back() = at + 1;
      if (c == ')') starts.pop_back();
    }
  }
  std::ranges::sort(pieces, {}, &Piece::start);
  return pieces;
}

// The program without the piece, with a constant for it, and with each of its parts for it.
std::vector<std::string> simplifications(const std::string& program,
                                         const std::vector<Piece>& pieces, size_t index) {
  const auto [start, end] = pieces[index];
  std::vector<std::string> results;
  const auto add = [&](size_t length, const std::string& text) {
    if (text.size() < length) results.push_back(std::string(program).replace(start, length, text));
  };
  if (program[end] != ',') add(end - start + (program[end] == ')' ? 0 : 1), "");
  add(end - start, "1");
  for (size_t inner = index + 1, done = start; inner < pieces.size(); ++inner) {
    const Piece part = pieces[inner];
    if (part.start >= end) break;
    if (part.start < done) continue;
    done = part.end;
    add(end - start, program.substr(part.start, part.end - part.start));
  }
  return results;
}

}  // namespace

std::string shrink(const Runner& runner, std::string program, uint64_t seed) {
  const auto stillDiffers = [&](const std::string& candidate) {
    return runner.compare(candidate, seed).kind == Verdict::Kind::Differs;
  };
  for (size_t sizeBefore = 0; sizeBefore != program.size();) {
    sizeBefore = program.size();
    std::vector<Piece> pieces = piecesOf(program);
    for (size_t index = 0; index < pieces.size();) {
      const auto candidates = simplifications(program, pieces, index);
      const auto smaller = std::ranges::find_if(candidates, stillDiffers);
      if (smaller == candidates.end()) {
        ++index;
      } else {
        program = *smaller;
        pieces = piecesOf(program);
      }
    }
  }
  return program;
}

}  // namespace io::differential
