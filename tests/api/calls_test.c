/* The C API on one thread. */
#include <stdlib.h>

#include "check.h"

static const char* const kChurn = "3 repeat(50000 repeat(list(1, 2) asString); Collector collect)";

static char output[1024];

static void capture(void* context, const char* bytes, size_t size) {
  char* buffer = context;
  if (strlen(buffer) + size < sizeof output) strncat(buffer, bytes, size);
}

static void readingValues(IoState* state) {
  IoObject* value = IoState_doCString_(state, "1.5 + 2");
  CHECK(ISNUMBER(value) && !ISSEQ(value) && IoNumber_asFloat(value) == 3.5F);
  CHECK(same(IoObject_name(value), "Number"));
  CHECK(IoSeq_asCString(value) == NULL && IoList_rawSize(value) == 0);
  CHECK(same(textOf(state, "\"日本\" .. 1"), "日本1"));
  value = IoState_doCString_(state, "list(1, \"a\", nil, true, false, Map clone, block(1))");
  CHECK(ISLIST(value) && IoList_rawSize(value) == 7);
  CHECK(IoList_rawAt_(value, 2) == IoState_nil(state));
  CHECK(ISTRUE(IoList_rawAt_(value, 3)) && ISFALSE(IoList_rawAt_(value, 4)));
  CHECK(ISTRUE(IoState_boolean_(state, 2)) && ISFALSE(IoState_boolean_(state, 0)));
  CHECK(ISMAP(IoList_rawAt_(value, 5)) && ISBLOCK(IoList_rawAt_(value, 6)));
  CHECK(IoList_rawAt_(value, 7) == NULL && IoList_rawAt_(value, -1) == NULL);
  CHECK(same(IoObject_name(IoState_doCString_(state, "Dog := Object clone; Dog clone")), "Dog"));
  CHECK(IoObject_isIdenticalTo_(IoState_lobby(state), IoState_doCString_(state, "Lobby")));
  CHECK(!IoObject_isIdenticalTo_(IoState_lobby(state), value));
  CHECK(numberOf(state, "return 4; 5") == 4);
  IoObject_print(value = IoList_rawAt_(value, 1));
  IoState_doCString_(state, "writeln(1, 2)");
  CHECK(same(output, "a12\n"));
}

static void makingValues(IoState* state) {
  const char* const words[] = {"x", "y"};
  IoObject* object = IoObject_new(state);
  IoObject* list = IoList_new(state);
  IoObject* map = IoMap_new(state);
  IoObject* vector = IoSeq_newFloatArrayOfSize_(state, 100);
  IoObject* arguments[2];
  IoList_rawAppend_(list, IoSeq_newWithCString_(state, "é"));
  IoList_rawAppend_(list, NULL);
  IoMap_rawAt_put_(map, "k", list);
  IoObject_setSlot_to_(object, "map", map);
  IoObject_setSlot_to_(IoState_lobby(state), "vector", vector);
  CHECK(same(IoSeq_asCString(IoState_on_doCString_withLabel_(state, object, "map asJson", "x")),
             "{\"k\":[\"é\",null]}"));
  CHECK(IoList_rawSize(IoMap_rawAt_(map, "k")) == 2 && IoMap_rawAt_(map, "z") == NULL);
  CHECK(ISMAP(IoObject_getSlot_(object, "map")) && IoObject_getSlot_(object, "zork") == NULL);
  CHECK(IoSeq_rawSizeInBytes(IoSeq_newWithData_length_(state, "a\0b", 3)) == 3);

  IoSeq_floatPointer(vector)[99] = 4;
  CHECK(numberOf(state, "vector *= 2; vector sum") == 8 && IoSeq_floatPointer(vector)[99] == 8);
  CHECK(ISVECTOR(vector) && !ISVECTOR(list) && IoSeq_rawSize(vector) == 100);

  arguments[0] = IoNumber_newWithDouble_(state, 6);
  arguments[1] = IoNumber_newWithDouble_(state, 7);
  object = IoState_doCString_(state, "block(a, b, a * b)");
  CHECK(IoNumber_asDouble(IoObject_send_(object, "call", 2, arguments)) == 42);
  IoState_argc_argv_(state, 2, words);
  CHECK(same(textOf(state, "System args join"), "xy"));
}

static void keepingValues(IoState* state) {
  enum { kCount = 1000 };
  IoObject** kept = malloc(kCount * sizeof *kept);
  IoObject* local = IoSeq_newWithCString_(state, "on the stack");
  for (int i = 0; i < kCount; ++i) {
    kept[i] = IoState_retain_(state, IoList_new(state));
    IoList_rawAppend_(kept[i], IoNumber_newWithDouble_(state, i));
  }
  for (int i = 0; i < kCount; i += 2) IoState_release_(state, kept[i]);
  IoState_doCString_(state, kChurn);
  for (int i = 1; i < kCount; i += 2) CHECK(IoNumber_asDouble(IoList_rawAt_(kept[i], 0)) == i);
  CHECK(same(IoSeq_asCString(local), "on the stack"));
  free(kept);
}

static void countException(void* context, IoObject* exception) {
  (void)context;
  strcpy(output, IoState_errorText(IoObject_state(exception)));
}

static void failing(IoState* state) {
  IoState* other = IoState_new();
  CHECK(ISNIL(IoState_doCString_(state, "f := method(zork); f")));
  CHECK(strstr(IoState_errorText(state), "does not respond to 'zork'"));
  CHECK(strstr(output, "Exception: ") && same(output, IoState_errorReport(state)));
  CHECK(ISSEQ(IoObject_getSlot_(IoState_exception(state), "error")));
  CHECK(numberOf(state, "1") == 1 && IoState_exception(state) == NULL);

  IoState_exceptionCallback_(state, countException);
  IoState_doCString_(state, "Exception raise(42)");
  CHECK(same(output, "42") && IoState_exception(state));
  IoState_doCString_(state, "writeln(\"unclosed\"");
  CHECK(IoState_exception(state));
  IoState_doFile_(state, "/nonexistent/file.io");
  CHECK(strstr(IoState_errorText(state), "/nonexistent/file.io"));
  IoState_doCString_(state, NULL);
  CHECK(strstr(IoState_errorText(state), "NULL"));
  IoList_rawAppend_(IoMap_new(state), NULL);
  CHECK(same(IoState_errorText(state), "expected a List, not a 'Map'"));
  IoList_rawAppend_(IoList_new(state), IoObject_new(other));
  CHECK(same(IoState_errorText(state), "the value belongs to another IoState"));
  CHECK(ISNIL(IoSeq_newFloatArrayOfSize_(state, (size_t)-1)) && IoState_exception(state));

  IoState_doCString_(state, "try(System exit(3)); 1");
  CHECK(IoState_hasExited(state) && IoState_exitResult(state) == 3 && !IoState_exception(state));
  IoState_doCString_(state, "coroDo(System exit(4)); yield; 1");
  CHECK(IoState_exitResult(state) == 4);
  CHECK(numberOf(state, "2") == 2 && !IoState_hasExited(state));
  IoState_free(other);
}

static IoObject* sum(IoState* state, IoObject* self, int count, IoObject* const* arguments,
                     void* data) {
  double total = *(const double*)data + IoNumber_asDouble(self);
  for (int i = 0; i < count; ++i) {
    if (!ISNUMBER(arguments[i])) return IoState_error_(state, "argument %d is no Number", i);
    total += IoNumber_asDouble(arguments[i]);
  }
  return IoNumber_newWithDouble_(state, total);
}

/* Calls a block twice. With data, it swallows exceptions. */
static IoObject* twice(IoState* state, IoObject* self, int count, IoObject* const* arguments,
                       void* data) {
  volatile char room[500000]; /* more than a coroutine's first stack */
  (void)self;
  for (size_t i = 0; i < sizeof room; i += 1000) room[i] = (char)count;
  IoObject_send_(arguments[0], "call", 0, NULL);
  if (data != NULL) IoState_clearException(state);
  return IoObject_send_(arguments[0], "call", 0, NULL);
}

static void functions(IoState* state) {
  static double bases[] = {0, 100};
  IoObject* lobby = IoState_lobby(state);
  IoObject_addMethod_(lobby, "plus", sum, &bases[0]);
  IoObject_addMethod_(lobby, "plus100", sum, &bases[1]);
  IoObject_addMethod_(lobby, "twice", twice, NULL);
  IoObject_addMethod_(lobby, "retry", twice, bases);
  CHECK(numberOf(state, "plus(1, 2) + 5 plus100") == 108);
  CHECK(numberOf(state, "alias := getSlot(\"plus100\"); alias(1,1,1,1,1,1,1,1,1,1)") == 110);
  CHECK(numberOf(state, "n := 0; 20000 repeat(n = plus(n, 1)); n") == 20000);
  CHECK(numberOf(state, "plus(list(1, 2) @size)") == 2);
  CHECK(same(textOf(state, "getSlot(\"plus\") type"), "CFunction"));
  CHECK(same(textOf(state, "try(plus(1, nil)) error"), "argument 1 is no Number"));
  CHECK(numberOf(state, "n := 0; try(twice(block(n = n + 1; zork))); n") == 1);
  CHECK(same(textOf(state, "try(twice(block(Exception raise(\"in\")))) error"), "in"));
  CHECK(numberOf(state, "n := 0; retry(block(n = n + 1; if(n == 1, zork); n))") == 2);
  CHECK(same(textOf(state,
                    "log := list()\n"
                    "a := Object clone @twice(block(log append(1); yield))\n"
                    "b := Object clone @twice(block(log append(2); yield))\n"
                    "a asString; b asString; log sort join"),
             "1122"));
  CHECK(strstr(textOf(state, "deep := block(twice(deep)); try(deep call) error"), "overflow"));
  IoState_doCString_(state, "retry(block(System exit(5))); 1");
  CHECK(IoState_exitResult(state) == 5);
}

static void countRelease(void* pointer) { __atomic_add_fetch((int*)pointer, 1, __ATOMIC_RELAXED); }

static void pointers(void) {
  static const IoTag tag = {countRelease};
  static const IoTag otherTag = {NULL};
  int released = 0;
  IoState* state = IoState_new();
  IoObject* kept = IoObject_newWithTag_pointer_(IoState_lobby(state), &tag, &released);
  for (int i = 1; i < 1000; ++i) IoObject_newWithTag_pointer_(kept, &tag, &released);
  IoState_doCString_(state, kChurn);
  CHECK(released > 500 && IoObject_pointerWithTag_(kept, &tag) == &released);
  CHECK(IoObject_pointerWithTag_(kept, &otherTag) == NULL);
  CHECK(IoObject_pointerWithTag_(IoObject_send_(kept, "clone", 0, NULL), &tag) == NULL);
  IoState_free(state);
  CHECK(released == 1000);
}

int main(void) {
  void (*const groups[])(IoState*) = {readingValues, makingValues, keepingValues, failing,
                                      functions};
  for (int jit = 0; jit <= 1; ++jit) {
    for (size_t i = 0; i < sizeof groups / sizeof *groups; ++i) {
      IoState* state = IoState_new();
      IoState_init(state);
      if (jit) CHECK(IoState_enableJIT(state));
      output[0] = '\0';
      IoState_callbackContext_(state, output);
      IoState_printCallback_(state, capture);
      groups[i](state);
      CHECK(IoState_enableJIT(state) == jit);
      IoState_free(state);
    }
  }
  pointers();
  return failures != 0;
}
