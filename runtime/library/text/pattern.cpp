#include "runtime/library/text/pattern.h"

#include <algorithm>

namespace io {

void Pattern::convert(const Sequence& wanted) {
  const Format format = formatOf(*text_);
  bytes_ = convertedBytes(wanted, format);
  if (formatOf(wanted).isNumeric()) {
    const Sequence cast = viewOf(bytes_, format);
    for (size_t i = 0; i < wanted.size; ++i) isPossible_ &= cast.at(i) == wanted.at(i);
  } else if (width_ == 2) {
    isPossible_ = narrowestFormat(decodedCharacters(wanted)).width() <= 2;
  } else if (width_ == 1 && bytes_.size() != wanted.size && !format.isUtf8() &&
             !startsLikeUtf8(text_->bytes())) {
    const Characters characters = charactersOf(wanted);
    if (*std::max_element(characters.begin(), characters.end()) <= 0xFF) {
      bytes_ = encode(characters, format);
    }
  }
  size_ = bytes_.size() / width_;
}

size_t Pattern::findLong(size_t from) const {
  if (size_ == 0) return from;
  const std::string_view all = text_->bytes();
  for (size_t offset = from * width_; offset < all.size();) {
    const void* place =
        memmem(all.data() + offset, all.size() - offset, bytes_.data(), bytes_.size());
    if (place == nullptr) break;
    offset = static_cast<const char*>(place) - all.data();
    if (offset % width_ == 0) return offset / width_;
    offset += width_ - offset % width_;
  }
  return kNoMatch;
}

size_t Pattern::findLast(size_t end) const {
  end = std::min(end, text_->size);
  if (size_ > end) return kNoMatch;
  for (size_t index = end - size_ + 1; index-- > 0;) {
    if (isAt(index)) return index;
  }
  return kNoMatch;
}

}  // namespace io
