#pragma once

#include <string>
#include <vector>

namespace berm::cli {

// Runs the command line, without the program's name, and returns the exit status.
int Main(const std::vector<std::string>& arguments);

}  // namespace berm::cli
