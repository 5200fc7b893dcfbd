// The reference manual as Markdown.
#pragma once

#include "tools/io/manual/pages.h"

namespace io {

Text fileNameOf(const Page& page);
Text pageText(const Page& page, std::span<const Page> pages);
Text indexText(std::span<const Page> pages);

}  // namespace io
