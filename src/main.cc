#include "cli/program.h"

int main(int argc, char** argv) { return berm::cli::Main({argv + 1, argv + argc}); }
