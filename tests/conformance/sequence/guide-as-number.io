# Text that does not start with a number gives nil, as the guide shows (model-written output)
"13" asNumber println
"a13" asNumber println
"" asNumber println
"-" asNumber println
