// Sites that see dozens of shapes notice new methods, new protos and slots that turn activatable.
Base := Object clone do(size := 1; area := method(k, size * k); grow := method(size = size + 1))
Extra := Object clone do(bonus := method(100))
things := list()
30 repeat(i, things append(Base clone clone do(size := 1)))
sum := method(
    total := 0
    things foreach(each,
        each grow; each size = 1
        total = total + each area(1 + 1) + each perform("area", 3) + (each ?bonus) ifNilEval(0)
        if(each isKindOf(Extra), total = total + 1000)
    )
    total
)
hot := method(20 repeat(sum); sum println)
hot
things at(3) proto area := method(k, 0)
hot
things at(4) proto appendProto(Extra)
hot
Base area := method(call evalArgAt(0) * 2)
hot
Extra bonus := nil
hot
