#include "jit/history.h"

#include "runtime/core/number_text.h"

namespace io {

ChunkHistory& historyOf(Chunk& chunk) {
  if (chunk.history == nullptr) {
    chunk.history = gcNew<ChunkHistory>();
    chunk.history->entry.chunk = &chunk;
    chunk.history->failures.resize(chunk.sites.size());
  }
  return *chunk.history;
}

uint8_t& failuresAt(const Site& site) {
  Chunk& chunk = site.chunk();
  assert(&site >= chunk.sites.data() && &site < chunk.sites.data() + chunk.sites.size());
  return historyOf(chunk).failures[&site - chunk.sites.data()];
}

Text nameOf(const Unit& unit) {
  if (!unit.isLoop()) return describe(*unit.chunk);
  const Message& loop = *unit.backEdge->message;
  return Text("the '")
      .append(loop.name->text)
      .append("' on line ")
      .append(NumberText(loop.line).view())
      .append(" of ")
      .append(describe(*unit.chunk));
}

}  // namespace io
