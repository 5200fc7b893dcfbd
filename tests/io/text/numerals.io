# Numbers from text, and counting in text.
list("1e999", "-1e999", "1e-999", "-0x10", "0x", "0x1p4", "+.5", "+-1", "1e", "\n 7 8", "inf", ".",
    "12345678901234567890") map(asNumber) println
list("ff" fromBase(16), "0xFF" fromBase(16), "-101" fromBase(2), "Zz" fromBase(36)) println
"255" toBase(16) println
"aπ" asHex println
list("az", "Zz", "a9", "99", "1.9", "-", "") map(nextInSequence) println
list("a" nextInSequence(26), "a" nextInSequence(702), "7" nextInSequence(1000)) println
Sequence sequenceSets at("digitSequence") size println
