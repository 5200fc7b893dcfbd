#include "tools/io/program.h"

int main(int count, char** words) { return IoProgram_main(count, words); }
