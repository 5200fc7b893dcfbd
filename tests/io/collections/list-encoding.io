// Encoded lists keep item types and references, and damaged bytes give nil.
things := list(Object clone)
referenceIdForObject := method(object, things indexOf(object))
objectForReferenceId := method(id, things at(id))
items := list("π", "", vector(1, 2), things first, nil, -2)
bytes := items asEncodedList
(List fromEncodedList(bytes) == items) println
bytes asDecodedList third itemType println
1 to(bytes size - 1) select(size, bytes exSlice(0, size) asDecodedList) println
list(list(9, 0, 0), list(2, 9, 0, 0, 0, 0, 0), list(2, 0, 0, 255, 255, 255, 255)) map(codes,
    codes map(asCharacter) join asDecodedList
) println
