// Runs one process and measures it from outside. Nothing that it started outlives the call.
#pragma once

#include <ctime>
#include <string>

#include "tools/iobench/text.h"

namespace iobench {

struct Outcome {
  std::string failure;  // empty if the process exited with status 0 in time
  std::string output;
  std::string errors;  // the end of standard error
  double seconds = 0;
  double waitSeconds = 0;  // the part of that in which its main thread waited for a free core
  double cpuSeconds = 0;
  double peakKilobytes = 0;
  int lastCore = -1;  // negative if unknown
};

// Throws Unusable if the program cannot be started.
Outcome runProcess(const Words& command, double timeoutSeconds);

// Splits a command line into words as a shell would, without running anything.
Words parseCommand(const std::string& line);
// The path of a program in the same folder as this one.
std::string besideThisProgram(const char* name);
double secondsOn(clockid_t clock);

}  // namespace iobench
