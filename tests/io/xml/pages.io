# Pages as they are on the web.
page := """<!DOCTYPE html>
<!--[if lt IE 9]><script src="old.js"></script><![endif]-->
<HTML lang=en>
<head>
<meta charset=utf-8>
<meta http-equiv=refresh content="5; url=/next?a=1&b=2">
<title>Fish &amp; chips &mdash; caf&eacute; &#x1F41F;</title>
<style>p > a::after { content: "<" }</style>
<script async>if (a < b && c) document.write("<a href='/fake'></a><!-- <![CDATA[")</script>
</head>
<body class="home  wide">
<nav><ul><li><a href=/one>One<li><a HREF='/two?x=1&y=2' title="a <!-- b > c">Two</a></ul></nav>
<p>1 < 2 & 3 > 2, I <3 it<p>long<wbr>word<br/>next</br><?php echo 1 ?>
<div><video controls><source src=a.mp4><source src=a.webm>No video</video></div>
<table><tr><td>1<td>2<tr><th>3</table>
<svg viewBox="0 0 1 1"><path d="M0 0"/><my-part /></svg></span>
</body>
</html>
after"""
root := page asXML
(root asString == page asHTML asString) println
root subitems first name println
root elementWithName("title") allText println
root elementWithName("script") asString println
root elementWithName("style") asString println
root linkStrings println
root elementsWithName("a") last attribute("title") println
root redirectStrings println
root elementsWithName("p") map(allText asMutable strip) println
root elementWithName("video") subitems map(name) println
root tableData println
root elementWithName("svg") asString println
root elementsWithNameAndClasses("body", "wide", "home") size println
root allText endsWithSeq("after") println

"-- fragments get no implied elements" println
list("plain", " lead <b>x</b> tail", "a &amp; b<p>c", "<td>x</td>", "</b>x", "<", "<a", "<a b='", "a<![CDATA[<b>&]]>c",
  "<!-- open", "<html>x</html>", "<p>a</p>\n<p>b</p>") foreach(text, writeln("[", text asHTML, "]"))

"-- XML" println
feed := """<?xml version="1.0"?>
<?xml-stylesheet href="a.xsl"?>
<rss xmlns:dc="urn:dc"><link>/home</link><dc:Creator dc:id="a&amp;b&#10;">Ann</dc:Creator><x:y/></rss>""" asXML
feed asString println
feed asObject rss do(list(link, creator) println)
XMLRss := Object clone
feed asObject rss type println

"-- text stays text" println
node := SGMLElement clone setName("script") setAttributes(Map with("n", 1, "q", "\"<"))
node subitems append(SGMLElement withText("</script><b>"))
node asString println
