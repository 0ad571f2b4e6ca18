#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "berm/input/case.h"
#include "berm/input/node.h"

namespace berm {

struct CaseContent {
  std::string file;
  bool positions = true;
  std::filesystem::path folder;
  FileOptions options;
  std::string text;
  Node root;
  std::vector<Warning> warnings;

  std::vector<std::string> NamesUnder(std::string_view table) const;
};

}  // namespace berm
