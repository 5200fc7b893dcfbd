// Where the JIT and the shipped addons are, and how they are loaded.
#pragma once

#include "runtime/core/heap.h"

namespace io {

// The folder `io` beside libio. For a program with the runtime linked in: ../lib/io if the program
// is in a `bin` that has one beside it, or else that of an installation of the same build. It
// may not exist.
Text moduleDirectory();

// Lazy is quicker, but a missing symbol then ends the process when it is first used.
enum class Binding { Lazy, Now };

// dlopen() for a library that uses the runtime's symbols. Null on failure: see dlerror().
void* openModule(const char* path, Binding binding = Binding::Lazy);

}  // namespace io
