// The whole `io` program, which is in libio.
#pragma once

// Ends the process, unless the command line is wrong.
extern "C" int IoProgram_main(int count, char** words);
