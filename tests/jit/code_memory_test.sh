# Compiled code is right wherever the system maps it, and LLVM is not asked when memory is short.
. "$(dirname "$0")/../cli/checks.sh"

cat >mappings.c <<'END'
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>
/* Refuses the compiler thread's mappings, or puts them 8 GB apart as a large heap would. */
void* mmap(void* wish, size_t size, int access, int flags, int file, off_t offset) {
  static long count;
  if (gettid() != getpid() && !(flags & MAP_FIXED)) {
    syscall(SYS_unlinkat, AT_FDCWD, "untouched", 0);
    if (REFUSES) return errno = ENOMEM, MAP_FAILED;
    wish = (void*)((1L << 40) + (++count << 33));
  }
  return (void*)syscall(SYS_mmap, wish, size, access, flags, file, offset);
}
END
for refuses in 0 1; do
  cc -shared -fPIC -DREFUSES=$refuses mappings.c -o mappings.so
  touch untouched
  flags=(--jit-stress)
  ((refuses)) || flags+=(--jit-stats)
  check "mappings refused: $refuses" 0 112518750 \
    compiling env LD_PRELOAD="$scratch/mappings.so" "$io" "${flags[@]}" \
    -e 'n := 0; for(i, 1, 30000, n = n + i * 0.25 + i % 1.5); n println'
  check "the compiler asked for one: $refuses" 1 "" test -e untouched
done

# A host may exit in the middle of a compilation.
nm -D --undefined-only "$(dirname "$io")/../lib/io/libio_jit_llvm.so" >imports || exit
check "the imports are listed" 0 "" grep -qw mmap imports
check "LLVM registers no destructors" 1 "" grep -w __cxa_atexit imports
