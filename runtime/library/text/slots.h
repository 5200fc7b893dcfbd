// The groups of Sequence slots, one file each.
#pragma once

#include "runtime/eval/proto.h"

namespace io {

void defineIdentitySlots(Proto& sequence);
void defineSearchSlots(Proto& sequence);
void defineSliceSlots(Proto& sequence);
void defineJoinSlots(Proto& sequence);
void defineEditSlots(Proto& sequence);
void defineReplaceSlots(Proto& sequence);
void defineLetterSlots(Proto& sequence);
void defineNumeralSlots(Proto& sequence);
void defineEscapeSlots(Proto& sequence);
void definePathSlots(Proto& sequence);
void defineBinarySlots(Proto& sequence);

// 0 to 35 for a digit or a letter of either case, else 36.
inline uint32_t digitValue(uint32_t code) {
  if (code - '0' < 10) return code - '0';
  const uint32_t letter = (code | 0x20) - 'a';
  return letter < 26 ? letter + 10 : 36;
}

inline bool isWhiteSpace(uint32_t code) { return code == ' ' || (code >= '\t' && code <= '\r'); }

}  // namespace io
