// File paths as pure text.
#include "runtime/library/text/pieces.h"
#include "runtime/library/text/slots.h"

namespace io {
namespace {

// The place before the separators that the path ends with.
size_t endOfLastName(const Sequence& path) {
  size_t end = path.size;
  while (end > 0 && codeAt(path, end - 1) == '/') --end;
  return end;
}

size_t startOfLastName(const Sequence& path) {
  size_t start = endOfLastName(path);
  while (start > 0 && codeAt(path, start - 1) != '/') --start;
  return start;
}

// The index of the last dot in the last component, or the size.
size_t extensionDot(const Sequence& path) {
  const size_t start = startOfLastName(path);
  for (size_t i = path.size; i-- > start;) {
    if (codeAt(path, i) == '.') return i;
  }
  return path.size;
}

void appendPath(Sequence& self, const Sequence& more) {
  if (self.size == 0) return appendItems(self, more);
  size_t start = 0;
  while (start < more.size && codeAt(more, start) == '/') ++start;
  const Text name(viewOf(more, start, more.size).bytes());
  const Sequence addition = viewOf(name, formatOf(more));
  self.size = endOfLastName(self);
  appendItems(self, viewOf("/"));
  appendItems(self, addition);
}

}  // namespace

void definePathSlots(Proto& sequence) {
  sequence.define("lastPathComponent", "The last name of the path, with any separator after it.",
                  [](State& state, Sequence& self) {
                    return &frozenLike(self,
                                       sliceOf(state, self, startOfLastName(self), self.size));
                  });
  sequence.define("pathComponent", "The path without its last name and the separator before that.",
                  [](State& state, Sequence& self) {
                    const size_t end = std::max<size_t>(startOfLastName(self), 1) - 1;
                    return &frozen(sliceOf(state, self, 0, end));
                  });
  sequence.define("pathExtension", "What follows the last dot of the last name; empty without one.",
                  [](State& state, Sequence& self) {
                    const size_t start = std::min(extensionDot(self) + 1, self.size);
                    return &frozen(sliceOf(state, self, start, self.size));
                  });
  sequence.define("fileName", "A mutable copy of the last name, without its last extension.",
                  [](State& state, Sequence& self) {
                    return &sliceOf(state, self, startOfLastName(self), extensionDot(self));
                  });
  sequence.define("appendPathSeq(path)",
                  "Adds path after exactly one separator, or after none if empty. Returns self.",
                  [](Mutable self, Sequence& path) { appendPath(*self, path); });
  sequence.define("cloneAppendPath(path)", "A symbol joined as by appendPathSeq.",
                  [](State& state, Sequence& self, Sequence& path) {
                    Sequence& joined = copyOf(state, self);
                    appendPath(joined, path);
                    return &frozen(joined);
                  });
  sequence.define("asOSPath", "The path with the system's separator, which is also Io's.",
                  [](State& state, Sequence& self) { return &copyOf(state, self); });
  sequence.alias("asIoPath", "asOSPath");
  sequence.defineMethod("stringByExpandingTilde", "A copy with tildeExpandsTo in place of each ~.",
                        R"(self asMutable replaceSeq("~", tildeExpandsTo))");
}

}  // namespace io
