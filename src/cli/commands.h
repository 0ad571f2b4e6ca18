#pragma once

#include <functional>
#include <string>
#include <vector>

#include "berm/berm.h"

namespace berm::cli {

// What a command line asks for: work to do, or else text to print.
struct Invocation {
  std::function<Result(Monitor*)> work;
  std::string text;
  bool json = false;
  ReportOptions report;
  std::string report_file;
  std::vector<std::string> input_files;
};

// Throws InputError.
Invocation ParseArguments(const std::vector<std::string>& arguments);

}  // namespace berm::cli
