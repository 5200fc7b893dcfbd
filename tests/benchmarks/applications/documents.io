// A wiki. Each of N rounds edits a Markdown page, compares it with its last revision, patches a mirror,
// and renders it as HTML and as wrapped text.

BrokenLink := Exception clone
PatchConflict := Exception clone

Dice := Object clone do(
    seed := 23
    roll := method(limit,
        seed = seed * 16807 % 2147483647
        seed % limit
    )
    pick := method(items, items at(roll(items size)))
)

// The document tree

Element := Object clone do(
    text ::= ""
    children ::= list()
    renderOn := method(renderer, renderer perform(self type asLowercase, self))
    plainText := method(text .. children map(plainText) join)
    walk := method(action,
        action call(self)
        children foreach(walk(action))
    )
)

Words := Element clone
Code := Element clone
Emphasis := Element clone
Strong := Element clone
Link := Element clone do(target ::= nil)
Paragraph := Element clone
Quote := Element clone
Item := Element clone
Bullets := Element clone
Listing := Element clone
Rule := Element clone
Document := Element clone
Heading := Element clone do(
    level ::= 1
    anchor := method(plainText asLowercase splitNoEmpties(" ") join("-"))
)

// Parsing within a line

Span := Object clone do(
    all := list()
    define := method(opening, closing, build,
        span := self clone
        span opening := opening
        span closing := closing
        span build := build
        all append(span)
    )
    openingAt := method(text, at,
        all detect(span, span opening at(0) == text at(at) and text exSlice(at, at + span opening size) == span opening)
    )
    parse := method(text,
        elements := list()
        start := 0
        at := 0
        while(at < text size,
            span := openingAt(text, at)
            end := if(span, text findSeq(span closing, at + span opening size), nil)
            if(end isNil, at = at + 1; continue)
            if(at > start, elements append(Words clone setText(text exSlice(start, at))))
            elements append(span build call(text exSlice(at + span opening size, end)))
            at = end + span closing size
            start = at
        )
        if(at > start, elements append(Words clone setText(text exSlice(start))))
        elements
    )

    define("`", "`", block(inner, Code clone setText(inner)))
    define("**", "**", block(inner, Strong clone setChildren(parse(inner))))
    define("_", "_", block(inner, Emphasis clone setChildren(parse(inner))))
    define("[", ")", block(inner,
        parts := inner split("](")
        Link clone setChildren(parse(parts first)) setTarget(parts last)
    ))
)

// Parsing lines into blocks

Reader := Object clone do(
    lines ::= nil
    position := 0

    blocksOf := method(lines, Reader clone setLines(lines) blocks)
    line := method(lines at(position))
    take := method(
        position = position + 1
        lines at(position - 1)
    )
    takeWhile := method(
        taken := list()
        while(position < lines size and call evalArgAt(0), taken append(take))
        taken
    )
    kindOf := method(text,
        if(text isEmpty, return "blank")
        text exSlice(0, 2) switch(
            "# ", "heading",
            "##", "heading",
            "> ", "quote",
            "- ", "bullets",
            "~~", "listing",
            "--", "rule",
            "paragraph"
        )
    )
    blocks := method(
        found := list()
        while(position < lines size,
            element := self perform(kindOf(line))
            if(element, found append(element))
        )
        found
    )

    blank := method(
        take
        nil
    )
    rule := method(
        take
        Rule clone
    )
    heading := method(
        level := line findSeq(" ")
        Heading clone setLevel(level) setChildren(Span parse(take exSlice(level + 1)))
    )
    quote := method(
        Quote clone setChildren(blocksOf(takeWhile(kindOf(line) == "quote") map(exSlice(2))))
    )
    bullets := method(
        items := list()
        while(position < lines size and kindOf(line) == "bullets",
            own := list(take) appendSeq(takeWhile(line beginsWithSeq("  ")))
            items append(Item clone setChildren(blocksOf(own map(exSlice(2)))))
        )
        Bullets clone setChildren(items)
    )
    listing := method(
        take
        code := takeWhile(kindOf(line) != "listing")
        take
        Listing clone setText(code join("\n"))
    )
    paragraph := method(
        Paragraph clone setChildren(Span parse(takeWhile(kindOf(line) == "paragraph") map(asMutable strip) join(" ")))
    )
)

// Rendering

Renderer := Object clone do(
    each := method(element, element children map(child, child renderOn(self)))
    inside := method(element, each(element) join)
)

Html := Renderer clone do(
    wiki ::= nil
    tags := Map with("emphasis", "em", "strong", "b", "paragraph", "p", "quote", "blockquote", "item", "li", "bullets", "ul")

    escape := method(text, text asMutable replaceSeq("&", "&amp;") replaceSeq("<", "&lt;"))
    tag := method(name, content, "<#{name}>#{content}</#{name}>" interpolate)
    // Most elements are only a tag around their children.
    forward := method(tag(tags at(call message name), inside(call evalArgAt(0))))

    document := method(element, each(element) join("\n"))
    words := method(element, escape(element text))
    code := method(element, tag("code", escape(element text)))
    listing := method(element, tag("pre", code(element)))
    rule := method(element, "<hr>")
    heading := method(element,
        "<a name='#{element anchor}'></a>" interpolate .. tag("h" .. element level, inside(element))
    )
    link := method(element,
        address := nil
        problem := try(address = wiki addressOf(element target))
        problem catch(BrokenLink, address = "/new?why=" .. problem error) pass
        "<a href='#{address}'>#{inside(element)}</a>" interpolate
    )
)

PlainText := Renderer clone do(
    width ::= 60

    narrower := method(PlainText clone setWidth(width - 2))
    indent := method(text, first, others,
        text split("\n") map(i, line, if(i == 0, first, others) .. line) join("\n")
    )
    wrap := method(text,
        lines := list()
        current := ""
        text splitNoEmpties(" ") foreach(word,
            if(current isEmpty) then(
                current = word
            ) elseif(current size + word size < width) then(
                current = current .. " " .. word
            ) else(
                lines append(current)
                current = word
            )
        )
        lines append(current) join("\n")
    )

    document := method(element, each(element) join("\n"))
    words := method(element, element text)
    code := method(element, "'" .. element text .. "'")
    emphasis := method(element, inside(element))
    strong := method(element, inside(element) asUppercase)
    link := method(element, "#{inside(element)} <#{element target}>" interpolate)
    paragraph := method(element, wrap(inside(element)))
    quote := method(element, indent(narrower document(element), "| ", "| "))
    item := method(element, indent(narrower document(element), "* ", "  "))
    bullets := method(element, document(element))
    listing := method(element, indent("listing:\n" .. element text .. "\nend", "", "    "))
    rule := method(element, "-" repeated(width))
    heading := method(element,
        title := inside(element)
        title .. "\n" .. if(element level == 1, "=", "~") repeated(title size)
    )
)

// Comparing and patching

Edit := Object clone do(
    line ::= nil
    isChange := true
    asString := method(sign .. line)
    consume := method(old,
        if(old removeFirst != line, PatchConflict raise("expected " .. line))
    )
)
Kept := Edit clone do(
    sign := " "
    isChange := false
    applyTo := method(old, new,
        consume(old)
        new append(line)
    )
)
Removed := Edit clone do(
    sign := "-"
    applyTo := method(old, new, consume(old))
)
Added := Edit clone do(
    sign := "+"
    applyTo := method(old, new, new append(line))
)

Patch := Object clone do(
    edits ::= nil

    // The length of the longest common subsequence of each pair of tails.
    commonLengths := method(old, new,
        lengths := list()
        (old size + 1) repeat(lengths append(List clone setSize(new size + 1) map(0)))
        for(i, old size - 1, 0, -1,
            row := lengths at(i)
            below := lengths at(i + 1)
            for(j, new size - 1, 0, -1,
                row atPut(j, if(old at(i) == new at(j), below at(j + 1) + 1, below at(j) max(row at(j + 1))))
            )
        )
        lengths
    )
    between := method(old, new,
        lengths := commonLengths(old, new)
        found := list()
        i := 0
        j := 0
        while(i < old size or j < new size,
            if(i < old size and old at(i) == new at(j)) then(
                found append(Kept clone setLine(old at(i)))
                i = i + 1
                j = j + 1
            ) elseif(j == new size or(i < old size and lengths at(i + 1) at(j) >= lengths at(i) at(j + 1))) then(
                found append(Removed clone setLine(old at(i)))
                i = i + 1
            ) else(
                found append(Added clone setLine(new at(j)))
                j = j + 1
            )
        )
        self clone setEdits(found)
    )
    appliedTo := method(lines,
        old := lines clone
        new := list()
        edits foreach(applyTo(old, new))
        new
    )
    asString := method(edits select(isChange) map(asString) join("\n"))
)

// The wiki

Author := Object clone do(
    vocabulary := "the tide turns a mill wheel & grinds <fine> flour for every baker in town" split(" ")
    topics := list("mills", "tides", "bread", "boats", "salt")

    word := method(Dice pick(vocabulary))
    phrase := method(
        Dice roll(12) switch(
            0, "**#{word} _#{word}_**" interpolate,
            1, "_#{word} #{word}_" interpolate,
            2, "`#{word}`" interpolate,
            3, "[#{word}](#{Dice pick(topics)})" interpolate,
            word
        )
    )
    sentence := method(1 to(Dice roll(8) + 3) map(n, phrase) join(" "))
    passage := method(
        Dice roll(9) switch(
            0, list("#" repeated(Dice roll(3) + 1) .. " " .. word .. " " .. phrase),
            1, list("> " .. sentence, "> - " .. sentence),
            2, list("- " .. sentence, "  - " .. sentence, "- " .. sentence),
            3, list("~~~", word .. " < " .. word, "~~~"),
            4, list("---"),
            list(sentence, sentence)
        ) append("")
    )
)

Page := Object clone do(
    init := method(
        self passages := 1 to(10) map(n, Author passage)
        self mirror := lines
    )
    lines := method(passages flatten)
    revise := method(
        passages removeAt(Dice roll(passages size))
        passages atInsert(Dice roll(passages size), Author passage)
    )
)

Wiki := Object clone do(
    pages := Map clone
    listeners := list()

    onChange := method(listener, listeners append(listener))
    addressOf := method(topic,
        if(pages hasKey(topic), "/wiki/" .. topic, BrokenLink raise("no page on " .. topic))
    )
    revise := method(topic,
        page := pages at(topic)
        before := page lines
        page revise
        patch := Patch between(before, page lines)
        document := Document clone setChildren(Reader blocksOf(page lines))
        listeners foreach(listener, listener call(page, patch, document))
    )
)

checksum := 0
record := method(text, text foreach(code, checksum = (checksum * 31 + code) % 1000003))

Wiki onChange(block(page, patch, document,
    record(patch asString)
    if(Dice roll(10) == 0, page mirror atPut(0, "vandalised"))
    problem := try(page mirror = patch appliedTo(page mirror))
    problem catch(PatchConflict,
        record(problem error)
        page mirror = page lines
    ) pass
))
Wiki onChange(block(page, patch, document,
    list(Html clone setWiki(Wiki), PlainText) foreach(renderer, record(document renderOn(renderer)))
))
Wiki onChange(block(page, patch, document,
    counts := Map clone
    document walk(block(element,
        if(element isKindOf(Heading), record(element anchor))
        counts atPut(element type, counts at(element type, 0) + 1)
    ))
    record(counts keys sort map(kind, kind .. counts at(kind)) join(","))
))

Author topics slice(0, 4) foreach(topic, Wiki pages atPut(topic, Page clone))
System args at(1) asNumber repeat(Wiki revise(Dice pick(Wiki pages keys)))
checksum println
