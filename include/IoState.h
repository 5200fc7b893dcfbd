/* The C API of Io, for hosts and for addons. Valid C99 and C++.
 *
 * States. A state is one Io world. Any thread may use it, but only one at a time; different states
 * run at once. Values never pass from one state to another.
 *
 * Lifetime. An IoObject stays alive while a local variable or a parameter points to it. One kept
 * anywhere else (malloc'd memory, a global) needs IoState_retain_.
 *
 * Failure. Nothing that Io code does ends the host. A call that fails returns nil, and
 * IoState_exception tells why. NULL is accepted for nil wherever a value is an argument.
 *
 * Text is UTF-8. */
#ifndef IO_STATE_H
#define IO_STATE_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct IoState IoState;
typedef struct IoObject IoObject;

/* States */

/* NULL if memory is short. */
IoState* IoState_new(void);
/* Does nothing: a new state is ready. For hosts written for the original Io. */
void IoState_init(IoState* state);
/* Closes the state's files, and makes all its values invalid. Not from inside a callback. */
void IoState_free(IoState* state);
/* Compiles hot code to machine code. Returns 0, and does nothing, if the state has run code. */
int IoState_enableJIT(IoState* state);
/* Sets `System args`. */
void IoState_argc_argv_(IoState* state, int count, const char* const* words);
/* Makes the running code raise soon. Safe from another thread and from a signal handler. */
void IoState_interrupt(IoState* state);

/* Running code. Each of these first forgets the previous failure, except inside a C function. */

IoObject* IoState_doCString_(IoState* state, const char* code);
IoObject* IoState_doFile_(IoState* state, const char* path);
/* The label stands for the file name in error reports. */
IoObject* IoState_on_doCString_withLabel_(IoState* state, IoObject* target, const char* code,
                                          const char* label);
IoObject* IoObject_send_(IoObject* target, const char* name, int count, IoObject* const* arguments);
/* Sends `print`. */
void IoObject_print(IoObject* value);

/* Failure */

/* The exception of the call that failed, or NULL. Its slots can be read like any others. */
IoObject* IoState_exception(IoState* state);
/* Its error text, and its whole report with the stack. NULL if there is no exception. */
const char* IoState_errorText(IoState* state);
const char* IoState_errorReport(IoState* state);
void IoState_clearException(IoState* state);
/* Whether the last code ended in `System exit`, and with which status. The state remains usable. */
int IoState_hasExited(IoState* state);
int IoState_exitResult(IoState* state);

/* Callbacks. Each receives the context. */

typedef void IoPrintCallback(void* context, const char* bytes, size_t size);
typedef void IoExceptionCallback(void* context, IoObject* exception);

void IoState_callbackContext_(IoState* state, void* context);
/* Receives what print, println, write and writeln produce. NULL restores stdout. */
void IoState_printCallback_(IoState* state, IoPrintCallback* callback);
/* Receives an exception that reaches the host, whose report is then not printed. May be NULL. */
void IoState_exceptionCallback_(IoState* state, IoExceptionCallback* callback);

/* Keeping values. Each retain needs its own release. */

IoObject* IoState_retain_(IoState* state, IoObject* value);
void IoState_release_(IoState* state, IoObject* value);

/* Any value */

IoObject* IoState_lobby(IoState* state);
IoObject* IoState_nil(IoState* state);
IoObject* IoState_boolean_(IoState* state, int condition);
/* A clone of Object. */
IoObject* IoObject_new(IoState* state);
IoState* IoObject_state(IoObject* value);
/* The text of its `type` slot. Lives as long as the state. */
char* IoObject_name(IoObject* value);
/* As `isIdenticalTo`. Two pointers to one object may differ, unless it is nil, true or false. */
int IoObject_isIdenticalTo_(IoObject* value, IoObject* other);
/* Looks in the protos too, and activates nothing. NULL if there is no such slot. */
IoObject* IoObject_getSlot_(IoObject* object, const char* name);
void IoObject_setSlot_to_(IoObject* object, const char* name, IoObject* value);

typedef enum IoKind {
  IO_KIND_NIL,
  IO_KIND_TRUE,
  IO_KIND_FALSE,
  IO_KIND_NUMBER,
  IO_KIND_SEQ,
  IO_KIND_LIST,
  IO_KIND_MAP,
  IO_KIND_BLOCK,
  IO_KIND_OTHER
} IoKind;

IoKind IoObject_kind(IoObject* value);

#define ISNIL(value) (IoObject_kind(value) == IO_KIND_NIL)
#define ISTRUE(value) (IoObject_kind(value) == IO_KIND_TRUE)
#define ISFALSE(value) (IoObject_kind(value) == IO_KIND_FALSE)
#define ISNUMBER(value) (IoObject_kind(value) == IO_KIND_NUMBER)
#define ISSEQ(value) (IoObject_kind(value) == IO_KIND_SEQ)
#define ISLIST(value) (IoObject_kind(value) == IO_KIND_LIST)
#define ISMAP(value) (IoObject_kind(value) == IO_KIND_MAP)
#define ISBLOCK(value) (IoObject_kind(value) == IO_KIND_BLOCK)
#define ISVECTOR(value) (IoSeq_floatPointer(value) != NULL)

/* Reading a value of the wrong kind gives 0 or NULL. Changing one is a failure. */

/* Number */

IoObject* IoNumber_newWithDouble_(IoState* state, double number);
double IoNumber_asDouble(IoObject* number);
float IoNumber_asFloat(IoObject* number);

/* Sequence */

/* Immutable text, like a literal. */
IoObject* IoSeq_newWithCString_(IoState* state, const char* text);
/* Mutable bytes, which may include zeros. */
IoObject* IoSeq_newWithData_length_(IoState* state, const void* bytes, size_t size);
/* A Vector of zeros. */
IoObject* IoSeq_newFloatArrayOfSize_(IoState* state, size_t count);
/* A copy of the text, which lives as long as the value stays alive and unchanged. */
char* IoSeq_asCString(IoObject* sequence);
/* In items, and in bytes. */
size_t IoSeq_rawSize(IoObject* sequence);
size_t IoSeq_rawSizeInBytes(IoObject* sequence);
/* These point at the items themselves, until the sequence changes its size or item type. The second
 * gives NULL unless they are mutable and float32. */
const void* IoSeq_rawBytes(IoObject* sequence);
float* IoSeq_floatPointer(IoObject* vector);

/* List */

IoObject* IoList_new(IoState* state);
int IoList_rawSize(IoObject* list);
/* NULL if the index is out of range. */
IoObject* IoList_rawAt_(IoObject* list, int index);
void IoList_rawAppend_(IoObject* list, IoObject* item);

/* Map */

IoObject* IoMap_new(IoState* state);
/* NULL if the key is absent. */
IoObject* IoMap_rawAt_(IoObject* map, const char* key);
void IoMap_rawAt_put_(IoObject* map, const char* key, IoObject* value);

/* C functions */

/* Receives its arguments evaluated. Returning NULL gives nil. After a failure, further calls run no
 * code, and the exception is raised in the caller when the function returns, unless it is cleared.
 * The function must not be left by longjmp or by a C++ exception. */
typedef IoObject* IoCFunction(IoState* state, IoObject* self, int count, IoObject* const* arguments,
                              void* data);

/* Puts the function in a slot of the object. It is given data at each call. */
void IoObject_addMethod_(IoObject* object, const char* name, IoCFunction* function, void* data);
/* Fails with an error formatted as by printf. Returns NULL, for a C function to return. */
#ifdef __GNUC__
__attribute__((format(printf, 2, 3)))
#endif
IoObject* IoState_error_(IoState* state, const char* format, ...);

/* Objects that carry a C pointer */

/* Its address identifies a kind of pointer, so make it static. release may be NULL. It is called
 * once, on any thread, when the object is collected or its state is freed, and must not call Io. */
typedef struct IoTag {
  void (*release)(void* pointer);
} IoTag;

/* A new object that inherits from proto. Its own clones carry no pointer. */
IoObject* IoObject_newWithTag_pointer_(IoObject* proto, const IoTag* tag, void* pointer);
/* NULL unless the object was made with this tag. */
void* IoObject_pointerWithTag_(IoObject* object, const IoTag* tag);

#ifdef __cplusplus
}
#endif

#endif
