// The "C" locale, so that no text depends on the one that a host program has chosen.
#pragma once

#include <clocale>

namespace io {

inline locale_t cLocale() {
  static const locale_t kLocale = newlocale(LC_ALL_MASK, "C", nullptr);
  return kLocale;
}

}  // namespace io
