# Text of different widths and encodings works together by character.
bytes := "héllo wörld" asUTF8 setEncoding("ascii")  # as read from a file
("→ " .. bytes) println
(bytes .. " →") size println
(bytes == "héllo wörld") println
(bytes == "héllo wörld" asUTF8) println
Map clone atPut("héllo wörld", 1) at(bytes) println
bytes findSeq("ö") println
bytes split("ö") println
bytes asMutable replaceSeq("ö", "→") println
bytes asMutable atInsertSeq(3, "→") println

latin := 233 asCharacter
(latin == "é") println
latin findSeq("é") println
(latin .. "π") println

utf8 := "añ😀b" asUTF8
utf8 findSeq("b") println
utf8 reverse println
utf8 asList println
utf8 asUppercase println
(utf8 .. "π") encoding println
("π" .. utf8) encoding println
("x" .. utf8) println
utf8 clone strip("ab😀") println
utf8 clone translate("ñ😀", "n!") println
utf8 asUCS2 at(2) println
"ñ" alignRight(3, "·" asUTF8) println

# A match must not straddle two items, nor a wide character be cut to fit.
"ĀĀ" asMutable append(1) findSeq(1 asCharacter) println
(62976 asCharacter) findSeq("😀") println
"abc" findSeq("š") println
"abc" findSeq("bc" asUCS4) println
"a,b" asUCS4 split(",") println
"a😀" asMutable prependSeq("π", 1) println
"abc" asMutable translate("b", "π") println
"ß ÿ" asUppercase println
"ΟΔΟΣ" isEqualAnyCase("οδος") println
"É" isLowercase println
"naïve" levenshtein("naive" asUTF8) println
list("", "ab", "abcde", "abcdefgh", "é", "😀", "long text, " repeated(30)) select(text,
    list(text asUTF8, text asUCS4, text asUTF8 setEncoding("ascii")) detect(hash != text hash) != nil
) println
(latin hash == "é" hash) println
