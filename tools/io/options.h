// What the command line asks for.
#pragma once

#include <span>
#include <string>

#include "tools/io/tiers.h"

namespace io {

struct Options {
  enum class Mode : uint8_t {
    Prompt,
    Script,
    StandardInput,
    Evaluate,
    FilesThenPrompt,
    Version,
    Help
  };

  Mode mode = Mode::Prompt;
  TierOptions tiers;
  size_t maxHeapBytes = 0;  // 0 for the default
  bool printsProfile = false;
  std::string foldedProfile;  // the file for folded stacks, if any
  // What follows our own flags: `System args`. It starts with the script, `-`, `-e` or `-i`.
  std::span<const char* const> words;
  std::string error;  // empty if the command line is valid
};

// arguments excludes the program's name. jitVariable is the value of IO_JIT, or null.
Options parseOptions(std::span<const char* const> arguments, const char* jitVariable);

extern const char* const kUsage;

}  // namespace io
