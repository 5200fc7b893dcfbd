# Bytes are decoded by their mark, as UTF-8, by their declaration, or as Windows-1252.
bytes := method(
  result := Sequence clone
  call evalArgs foreach(part, if(part isKindOf(Number), result append(part), result appendSeq(part)))
  result
)
show := method(document, writeln(document asXML allText, " ", document asHTML allText))

show(bytes(0xEF, 0xBB, 0xBF, "<?xml version='1.0'?><a>", 0xC3, 0xA9, "</a>"))
show(bytes(0xFF, 0xFE, "<", 0, "a", 0, ">", 0, 0xAC, 0x20))
show(bytes(0xFE, 0xFF, 0, "<", 0, "a", 0, ">", 0x20, 0xAC))
show(bytes("<", 0, "a", 0, ">", 0, 0xAC, 0x20))
show(bytes("<?xml version='1.0' encoding='ISO-8859-2'?><a>", 0xB3, "</a>"))
show(bytes("<?xml version='1.0' encoding='ISO-8859-1'?><a>", 0xE9, 0x80, "</a>"))
show(bytes("<!-- <meta charset=koi8-r> --><META CHARSET=\"windows-1251\"><p>", 0xC4, 0xE0))
show(bytes("<meta http-equiv=Content-Type content='text/html; charset=Shift_JIS'><p>", 0x93, 0xFA))
show(bytes("<meta charset=iso-2022-jp><p>", 27, "$BF|", 27, "(B"))
show(bytes("<meta charset=utf-8><p>a", 0xFF, "b", 0, "c"))
show(bytes("<meta charset=unheard-of><p>", 0xE9))
show(bytes("<p>", 0x93, "q", 0x94))

"-- text that is already decoded ignores its declaration" println
show("<meta charset=koi8-r><p>é π")
show("<?xml version='1.0' encoding='UTF-16'?><a>é π</a>")
"<a>1\r\n2\r3</a>" asXML allText split("\n") println

"-- a fault at the very end, and half a surrogate pair" println
show(bytes("<meta charset=euc-kr><p>a", 0xA2, 0xE8))
show(bytes("<meta charset=iso-2022-cn-ext><p>a", 27, "(B", 14))
show(bytes("<", 0, "a", 0, ">", 0, 0, 0xD8, "b", 0, "c", 0))
