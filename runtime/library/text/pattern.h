// Searching in a sequence. The pattern is put into the format of the searched text once, so that
// every search compares bytes.
#pragma once

#include <cstring>

#include "runtime/library/text/formats.h"

namespace io {

constexpr size_t kNoMatch = SIZE_MAX;

// Positions and size() count items of the text, whose format must not change meanwhile.
class Pattern {
public:
  Pattern(const Sequence& text, const Sequence& wanted)
      : text_(&text), bytes_(wanted.bytes()), size_(wanted.size), width_(sizeOf(text.itemType)) {
    if (wanted.itemType != text.itemType) convert(wanted);
  }

  [[nodiscard]] size_t size() const { return size_; }

  [[nodiscard]] bool isAt(size_t index) const {
    if (!fitsAt(index)) return false;
    if (size_ == 0) return true;
    const char* place = text_->data + index * width_;
    return *place == bytes_[0] && std::memcmp(place, bytes_.data(), bytes_.size()) == 0;
  }
  [[nodiscard]] bool isAtEnd() const { return isAt(text_->size - size_); }

  [[nodiscard]] size_t find(size_t from = 0) const {
    if (!fitsAt(from)) return kNoMatch;
    if (bytes_.size() != 1) return findLong(from);
    const void* place = std::memchr(text_->data + from, bytes_[0], text_->size - from);
    return place != nullptr ? static_cast<const char*>(place) - text_->data : kNoMatch;
  }
  // The last match that ends at or before end.
  [[nodiscard]] size_t findLast(size_t end) const;

private:
  [[nodiscard]] bool fitsAt(size_t index) const {
    return isPossible_ && index <= text_->size && size_ <= text_->size - index;
  }
  void convert(const Sequence& wanted);
  [[nodiscard]] size_t findLong(size_t from) const;

  const Sequence* text_;
  std::string_view bytes_;
  size_t size_;
  size_t width_;
  bool isPossible_ = true;  // false if the text's items cannot hold the pattern
};

}  // namespace io
