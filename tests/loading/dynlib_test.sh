# DynLib, on a library built here.
project=$(realpath "$(dirname "$0")/../..")
source "$project/tests/cli/checks.sh"

cc -shared -fPIC -I"$project/runtime/include" -o libsample.so -x c - <<'END' || exit
#include <stdio.h>
#include <string.h>
#include "IoState.h"
void hello(void) { printf("hello "); }
void bye(void) { printf("bye "); }
int negate(int x) { return -x; }
long ninth(long a, long b, long c, long d, long e, long f, long g, long h, long i) { return i; }
long length(const char* text) { return text ? (long)strlen(text) : -1; }
long lengths(const char** words) { return *words ? length(*words) + lengths(words + 1) : 0; }
void shout(char* text) { for (; *text; ++text) *text &= ~32; }
void mark(IoObject* object) { IoObject_setSlot_to_(object, "marked", object); }
void refuse(IoObject* object) { IoState_error_(IoObject_state(object), "refused"); }
int plugin(IoState* state, IoObject* lobby) { IoState_doCString_(state, "fromC := 7"); return -2; }
END

with() { "$io" -e "lib := DynLib clone setPath(\"./libsample.so\"); $1"; }
check "numbers" 0 "-5 -9000000000" with \
  'lib open; write(lib intCall("negate", 5), " ", lib ninth(1, 2, 3, 4, 5, 6, 7, 8, -9e9))'
check "text, nil and lists" 0 "6-13" with \
  'lib open; write(lib length("日本"), lib call("length", nil), lib lengths(list("a", "bc")))'
check "only mutable text changes" 0 "nil AB ab" with \
  'a := "ab" asMutable; b := "ab"; lib open shout(b); write(lib voidCall("shout", a), " ", a, " ", b)'
check "objects" 0 "true refused" with \
  'o := Object clone; lib open mark(o); write(o marked == o, " ", try(lib refuse(o)) error)'
check "a plugin" 0 "-2 7" with 'write(lib open callPluginInit("plugin"), " ", fromC)'
check "hooks" 0 "hello true bye false" with 'lib setInitFuncName("hello") setFreeFuncName("bye")
  write(lib open open isOpen, " "); write(lib close close isOpen)'
check "a missing hook" 0 "false" with 'try(lib setInitFuncName("absent") open); lib isOpen print'
check "closed" 1 "*unable to call 'negate': the DynLib is not open*" with 'lib negate(1)'
check "a missing function" 1 "*Error resolving call 'absent'*" with 'lib open absent'
check "a missing library" 1 "*Error loading object './none.so'*" with 'lib setPath("./none.so") open'
check "a cyclic list" 1 "*nested too deeply*" with 'l := list(); lib open lengths(l append(l))'
check "a block" 1 "*cannot pass a Block*" with 'lib open length(block(1))'
