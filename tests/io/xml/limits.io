# A document can read no file and expand no entity, and a tree may be deep or broken.
File with("secret.txt") setContents("SECRET")
File with("secret.dtd") setContents("<!ENTITY e 'SECRET'>")
list(
  """<!DOCTYPE a [<!ENTITY e SYSTEM "secret.txt">]><a>&e;</a>""",
  """<!DOCTYPE a SYSTEM "secret.dtd"><a>&e;</a>""",
  """<!DOCTYPE a [<!ENTITY % p SYSTEM "secret.dtd"> %p; <!-- ]> --> <!ENTITY q "]>">]><a>&e;</a>""",
  """<a xmlns:xi="http://www.w3.org/2001/XInclude"><xi:include href="secret.txt" parse="text"/>-</a>"""
) foreach(text, writeln(text asXML allText, " ", text asHTML allText))

laughs := "<!DOCTYPE a [<!ENTITY e0 'ha'>" asMutable
for(i, 1, 30, laughs appendSeq("<!ENTITY e", i, " '", ("&e" .. (i - 1) .. ";") repeated(10), "'>"))
laughs appendSeq("]><a b='&e30;'>&e30;</a>") asXML asString println

"-- depth" println
deep := "<div>" repeated(20000) .. "x" .. "</div>" repeated(20000)
list(deep asXML, deep asHTML) foreach(root,
  writeln(root elementsWithName("div") size, " ", root allText, " ", root asString == deep)
)

"-- broken trees" println
refuse := method(try(call evalArgAt(0)) error println)
root := "<a><b><c/></b></a>" asXML
root elementWithName("c") subitems append(root)
refuse(root asString)
refuse(root allText)
refuse(SGMLElement clone setSubitems(3) allText)
refuse(SGMLElement clone setName(3) asString)
refuse(SGMLElement clone setSubitems(list(3)) asString)
refuse(SGMLParser clone setElementProto(3) parse("<a/>"))
refuse(SGMLParser clone do(newText := method(Exception raise("stop"))) parse("<a>b</a>"))
root := "<a><b/><c/></a>" asXML
root search(block(node, node parent ?subitems ?empty; true)) size println
SGMLParser clone endElement("a") top name println
