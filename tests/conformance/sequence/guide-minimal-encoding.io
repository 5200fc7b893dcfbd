# Characters up to U+FFFF fit in ucs2, as the guide shows (model-written output)
"∞" encoding println
"∞" itemType println
"∞" at(0) println
"日本語" size println
"日本語" sizeInBytes println
"a∞" asUTF8 asFixedSizeType encoding println
"∞😀" encoding println
