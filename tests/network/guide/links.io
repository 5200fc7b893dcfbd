SGML // reference this to load the SGML addon
xml := URL with(System args at(1)) fetch asXML
links := xml elementsWithName("a") map(attributes at("href"))

links println
