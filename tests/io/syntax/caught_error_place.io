// The report of a compile error names the faulty source, also when the error is caught.
try(doString("1\n\nlist(2", "broken.io")) showStack
try(try(doString("1\n:= 2", "other.io")) pass) showStack
