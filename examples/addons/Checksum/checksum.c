/* The native half of an addon: a running Adler-32 checksum. Build it in this folder with:
 *   cc -shared -fPIC checksum.c $(pkg-config --cflags io) -o libIoChecksum.so */
#include <stdint.h>
#include <stdlib.h>

#include "IoState.h"

typedef struct {
  uint32_t low, high;
} Sums;

static const IoTag kSums = {free};

static IoObject* start(IoState* state, IoObject* self, int count, IoObject* const* arguments,
                       void* data) {
  Sums* sums = malloc(sizeof *sums);
  if (sums == NULL) return IoState_error_(state, "out of memory");
  *sums = (Sums){1, 0};
  return IoObject_newWithTag_pointer_(self, &kSums, sums);
}

static IoObject* add(IoState* state, IoObject* self, int count, IoObject* const* arguments,
                     void* data) {
  Sums* sums = IoObject_pointerWithTag_(self, &kSums);
  if (sums == NULL) return IoState_error_(state, "use Checksum start first");
  if (count != 1 || !ISSEQ(arguments[0])) return IoState_error_(state, "add takes a Sequence");
  const unsigned char* bytes = IoSeq_rawBytes(arguments[0]);
  for (size_t left = IoSeq_rawSizeInBytes(arguments[0]); left > 0; --left) {
    sums->low = (sums->low + *bytes++) % 65521;
    sums->high = (sums->high + sums->low) % 65521;
  }
  return self;
}

static IoObject* value(IoState* state, IoObject* self, int count, IoObject* const* arguments,
                       void* data) {
  const Sums* sums = IoObject_pointerWithTag_(self, &kSums);
  if (sums == NULL) return IoState_error_(state, "use Checksum start first");
  return IoNumber_newWithDouble_(state, sums->high << 16 | sums->low);
}

void IoChecksumInit(IoObject* context) {
  IoObject* checksum = IoObject_new(IoObject_state(context));
  IoObject_addMethod_(checksum, "start", start, NULL);
  IoObject_addMethod_(checksum, "add", add, NULL);
  IoObject_addMethod_(checksum, "value", value, NULL);
  IoObject_setSlot_to_(context, "Checksum", checksum);
}
