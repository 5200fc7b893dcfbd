// Reading and writing NumPy's .npy format.
Sequence validItemTypes select(name,
    copy := list(1, 2, 100) asVector(name) asNpy fromNpy
    copy itemType != name or copy asList != list(1, 2, 100)
) println
vector asNpy fromNpy size println
vector(1, 2) asNpy exSlice(10, 128) asMutable strip println

npy := method(description, shape, bytes,
    header := "{'descr': #{description}, 'fortran_order': False, 'shape': #{shape}, }\n" interpolate
    data := Sequence clone append(147) appendSeq("NUMPY") append(1, 0, header size, 0) appendSeq(header)
    bytes ifNilEval(list) foreach(byte, data append(byte))
    data
)
npy("'>i2'", "(2,)", list(1, 2, 255, 254)) fromNpy asList println
npy("'|b1'", "(2L,)", list(0, 1)) fromNpy asList println

show := method(data, try(data fromNpy) error println)
show("1, 2, 3")
show(npy("'<f4'", "(2, 3)"))
show(npy("'<f4'", "()"))
show(npy("'<c8'", "(0,)"))
show(npy("[('a', '<f4')]", "(0,)"))
show(npy("'<f4'", "(-1,)"))
show(npy("'<i2'", "(4611686018427387904,)", list(1, 2, 3)))

whole := vector(1, 2) asNpy
accepted := list
for(size, 0, whole size, if(try(whole exSlice(0, size) fromNpy) isNil, accepted append(size)))
accepted println

path := Path with(System getEnvironmentVariable("TMPDIR") ifNilEval("/tmp"), "io-vector-#{System thisProcessPid}.npy" interpolate)
vector(0.5, -2) writeNpy(path) size println
Vector readNpy(path) asList println
File with(path) remove
(try(Vector readNpy(path)) isNil) println
(try(vector(1) writeNpy(Path with(path, "below"))) isNil) println
