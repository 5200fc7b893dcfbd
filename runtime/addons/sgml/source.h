// Getting a document's text ready for libxml2, which then never reads a DTD or changes encoding.
#pragma once

#include "runtime/core/sequence.h"

namespace io::sgml {

// Valid UTF-8 without zeros. Bytes are read by their byte-order mark; else as UTF-8 if they are
// that; else in the encoding that the document declares; else as Windows-1252.
Text decodeDocument(const Sequence& document);

// What follows the XML declaration, the DOCTYPE, and the comments and white space around them.
std::string_view afterProlog(std::string_view text);

// What libxml2's HTML parser does not know, rewritten: CDATA sections and a lone `<` become escaped
// text, other `<!…>` and `<?…>` are dropped, and the newer void elements get end tags.
Text inHtml4Syntax(std::string_view text);

// Whether an HTML element of this name holds text in which `<` and `&` mean nothing.
inline bool holdsRawText(std::string_view name) { return name == "script" || name == "style"; }
void appendEscaped(Text& markup, std::string_view text, bool isAttribute);
// Changes ASCII letters only.
Text lowerCase(std::string_view text);

}  // namespace io::sgml
