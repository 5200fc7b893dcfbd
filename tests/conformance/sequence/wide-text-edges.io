# Wide characters survive every operation (model-written output)
"πab" asList join("|") println
"πab" splitAt(1) join("|") println
"πab" beginsWithSeq("πx") println
"πab" beginsWithSeq("πa") println
"é" urlEncoded println
"π r" percentEncoded println
"12" asUCS2 asNumber println
"π12" exSlice(1) asNumber println
("π" asUTF8 == "π") println
