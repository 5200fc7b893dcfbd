# parseJson takes any JSON value, and asJson escapes every control character (model-written output)
"[1, 2]" parseJson println
"[]" parseJson size println
"[[1], [2, 3]]" parseJson last println
"12" parseJson println
"true" parseJson println
"null" parseJson println
"\"x\"" parseJson println
"""["\u00e9"]""" parseJson first size println
"a\rb" asJson println
1 asCharacter asJson println
