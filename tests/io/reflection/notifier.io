// Each notifier has its own listeners, which may leave while they are being told.
door := Object clone appendProto(Notifier)
window := Notifier clone
once := Object clone do(opened := method(n, writeln("once ", n); door removeListener(self)))
always := Object clone do(opened := method(n, writeln("always ", n)))
deaf := Object clone
door removeListener(deaf) notifyListeners(opened(0))
door addListener(once) addListener(deaf) addListener(always) addListener(always)
method(count, door notifyListeners(opened(count))) call(1)
door notifyListeners(opened(2))
window notifyListeners(opened(3))
try(door notifyListeners) error println
