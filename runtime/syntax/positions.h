// Places in source. Everything else in the front end speaks in byte offsets.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace io::syntax {

// The bytes from begin up to, but without, end.
struct Span {
  [[nodiscard]] size_t size() const { return end - begin; }
  [[nodiscard]] bool contains(size_t offset) const { return begin <= offset && offset < end; }
  friend bool operator==(Span, Span) = default;

  size_t begin = 0;
  size_t end = 0;
};

// Both count from 1.
struct Position {
  friend bool operator==(Position, Position) = default;

  size_t line = 1;
  size_t column = 1;
};

// What a column counts. Io's errors count characters, and the Language Server Protocol UTF-16.
enum class ColumnUnit { Characters, Utf16, Bytes };

// In characters. It reads all that precedes the offset, so for many offsets use a LineIndex.
Position positionIn(std::string_view source, size_t offset);

// Converts between offsets and positions. A byte-order mark takes no column.
class LineIndex {
public:
  // The source must outlive the index.
  explicit LineIndex(std::string_view source);

  [[nodiscard]] size_t lineCount() const { return starts_.size(); }
  // Without its line end. line is from 1 to lineCount().
  [[nodiscard]] Span spanOfLine(size_t line) const;

  // Whatever lies beyond the end of its line, or of the source, counts as that end.
  [[nodiscard]] Position positionOf(size_t offset, ColumnUnit unit = ColumnUnit::Characters) const;
  [[nodiscard]] size_t offsetOf(Position position, ColumnUnit unit = ColumnUnit::Characters) const;

private:
  std::string_view source_;
  std::vector<size_t> starts_;
};

}  // namespace io::syntax
