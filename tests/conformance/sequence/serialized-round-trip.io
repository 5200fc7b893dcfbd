# Serialized text with escapes, and objects, read back unchanged (model-written output)
"a\nb" serialized println
"q\"q" serialized println
doString("a\nb" serialized) size println
doString("back\\slash" serialized) println
doString(list("x\ty") serialized) first size println
copy := doString(Object clone do(n := 4; tags := list("a")) serialized)
copy n println
copy tags first println
