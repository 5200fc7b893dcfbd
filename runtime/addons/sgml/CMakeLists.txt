io_add_addon(SGML
  PROTOS SGML SGMLElement SGMLParser
  SLOTS Sequence.asXML Sequence.asHTML Sequence.asSGML
  PACKAGES libxml-2.0 libutf8proc)
