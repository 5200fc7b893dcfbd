// The plan keeps calls inside the scratch folder. This holds them to it, should a new slot or
// sample find a way out.
#pragma once

namespace sweep {

// From now on, starting a program, signalling a process or using a network address ends this
// process with SIGSYS. Where the kernel has Landlock, nothing outside the folder can be changed.
// Files stay small. Call it before any thread starts.
void confineTo(const char* folder);

}  // namespace sweep
