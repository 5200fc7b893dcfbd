#include "runtime/syntax/positions.h"

#include <algorithm>
#include <cassert>

#include "runtime/syntax/source.h"

namespace io::syntax {
namespace {

// The first byte of a character counts for all of it.
size_t columnsOf(char byte, ColumnUnit unit) {
  if (unit == ColumnUnit::Bytes) return 1;
  if ((byte & 0xC0) == 0x80) return 0;
  const bool needsSurrogates = (byte & 0xF8) == 0xF0;
  return unit == ColumnUnit::Utf16 && needsSurrogates ? 2 : 1;
}

size_t columnAfter(std::string_view text, ColumnUnit unit) {
  size_t column = 1;
  for (const char byte : text) column += columnsOf(byte, unit);
  return column;
}

}  // namespace

Position positionIn(std::string_view source, size_t offset) {
  const std::string_view before = source.substr(0, offset);
  return {static_cast<size_t>(std::ranges::count(before, '\n')) + 1,
          columnAfter(before.substr(before.rfind('\n') + 1), ColumnUnit::Characters)};
}

LineIndex::LineIndex(std::string_view source) : source_(source), starts_{startOfText(source)} {
  for (size_t end = source.find('\n'); end != source.npos; end = source.find('\n', end + 1)) {
    starts_.push_back(end + 1);
  }
}

Span LineIndex::spanOfLine(size_t line) const {
  assert(line >= 1 && line <= lineCount());
  if (line == lineCount()) return {starts_.back(), source_.size()};
  Span span{starts_[line - 1], starts_[line] - 1};
  if (span.size() > 0 && source_[span.end - 1] == '\r') --span.end;
  return span;
}

Position LineIndex::positionOf(size_t offset, ColumnUnit unit) const {
  offset = std::clamp(offset, starts_.front(), source_.size());
  const size_t line = std::ranges::upper_bound(starts_, offset) - starts_.begin();
  const size_t start = starts_[line - 1];
  return {line, columnAfter(source_.substr(start, offset - start), unit)};
}

size_t LineIndex::offsetOf(Position position, ColumnUnit unit) const {
  if (position.line > lineCount()) return source_.size();
  const Span line = spanOfLine(std::max<size_t>(position.line, 1));
  size_t column = 1;
  for (size_t offset = line.begin; offset < line.end; ++offset) {
    const size_t width = columnsOf(source_[offset], unit);
    column += width;
    if (width > 0 && column > position.column) return offset;
  }
  return line.end;
}

}  // namespace io::syntax
