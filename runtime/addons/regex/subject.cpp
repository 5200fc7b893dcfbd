#include "runtime/addons/regex/subject.h"

#include <algorithm>

#include "runtime/core/utf8.h"

namespace io::regex {
namespace {

// A scanner calls findRegex on one text again and again.
struct LatestSubject {
  Subject* subject = nullptr;
};

bool continuesCharacter(char byte) { return (byte & 0xC0) == 0x80; }

std::string_view withBytesAsCharacters(std::string_view bytes) {
  char* const start = gcArray<char>(bytes.size() * 2);
  char* end = start;
  for (const uint8_t byte : bytes) end = writeCharacter(end, byte);
  return {start, end};
}

}  // namespace

Subject& Subject::of(State& state, Sequence& sequence) {
  Subject*& latest = state.extension<LatestSubject>().subject;
  if (latest != nullptr && latest->sequence_ == &sequence) return *latest;
  Subject& subject = *gcNew<Subject>();
  subject.sequence_ = immutableCopy(state, sequence);
  const std::string_view bytes = subject.sequence_->utf8();
  subject.bytes_ = subject.utf8_ = bytes.empty() ? "" : bytes;
  subject.isAscii_ = isAscii(bytes);
  if (!subject.isAscii_ && !isValidUtf8(bytes)) subject.utf8_ = withBytesAsCharacters(bytes);
  latest = &subject;
  return subject;
}

void Subject::stepForward() {
  ++index_;
  ++offset_;
  while (offset_ < utf8_.size() && continuesCharacter(utf8_[offset_])) ++offset_;
}

void Subject::stepBack() {
  --index_;
  --offset_;
  while (continuesCharacter(utf8_[offset_])) --offset_;
}

size_t Subject::indexAt(size_t offset) {
  if (isAscii_) return offset;
  if (offset < offset_ / 2) index_ = offset_ = 0;
  while (offset_ < offset) stepForward();
  while (offset_ > offset) stepBack();
  return index_;
}

size_t Subject::offsetAt(int64_t index) {
  const auto wanted = static_cast<size_t>(std::max<int64_t>(index, 0));
  if (isAscii_) return std::min(wanted, utf8_.size());
  if (wanted < index_ / 2) index_ = offset_ = 0;
  while (index_ < wanted && offset_ < utf8_.size()) stepForward();
  while (index_ > wanted) stepBack();
  return offset_;
}

std::string_view Subject::between(size_t start, size_t end) {
  if (bytes_.size() != utf8_.size()) {
    start = indexAt(start);
    end = indexAt(end);
  }
  return bytes_.substr(start, end - start);
}

}  // namespace io::regex
