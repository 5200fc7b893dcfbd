// What the files of this folder share.
#pragma once

#include "runtime/core/state.h"

namespace io {

void installDynLib(State& state);
void installAddonObject(State& state);
void installAddonLoader(State& state);

// An Addon for the folder name in root, which need not exist.
Value makeAddon(State& state, std::string_view root, std::string_view name);
// The names in the folder that do not start with a dot, sorted. None if it cannot be read.
GcVector<Text> namesInFolder(const Text& path);
// The words of a file in an addon's folder. None if there is no such file.
GcVector<std::string_view> wordsInFile(const Text& folder, std::string_view name);

}  // namespace io
