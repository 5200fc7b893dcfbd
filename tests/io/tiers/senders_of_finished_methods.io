// Source that could ask a finished activation for its sender gets the answer, however hot the code.
make := method(n, block(n))
outer := method(n, secret := n * 2; make(n))
for(i, 1, 300, made := outer(i))
context := made scope
activation := context call
activation sender secret println

named := method(block(self call sender secret))
asker := method(secret := 7; named)
for(i, 1, 300, total := asker call)
total println
