# parseJson builds maps, lists, text, numbers and the singletons
doc := """{"name": "Io", "tags": ["a", "b\n"], "n": -1.5e2, "ok": true, "no": false, "none": null, "in": {"x": []}}""" parseJson
doc type println
doc keys sort join(",") println
doc at("name") println
doc at("tags") last size println
doc at("n") println
doc at("ok") println
doc at("no") println
doc at("none") println
doc hasKey("none") println
doc at("in") asJson println
list(true, false, nil) asJson println
try("{" parseJson) error asMutable strip println
try("" parseJson) error asMutable strip println
