# The successor of a string, and edit distance
Range
"a" nextInSequence println
"az" nextInSequence println
"Zz" nextInSequence println
"a9" nextInSequence println
"99" nextInSequence println
"a" nextInSequence(3) println
"kitten" levenshtein("sitting") println
"same" levenshtein("same") println
"flaw" levenshtein("lawn") println
Sequence sequenceSets keys sort join(" ") println
Sequence sequenceSets at("digitSequence") size println
97 isInASequenceSet println
33 isInASequenceSet println
