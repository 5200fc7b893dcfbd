# slice as the guide shows it, with no warning (model-written output)
"Kirikuro" slice(0, 2) println
"Kirikuro" slice(-2) println
"Kirikuro" slice(0, -2) println
"Kirikuro" slice(4) println
"Kirikuro" slice(-2, 0) size println
"Kirikuro" slice(2, 99) println
