#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "berm/base/diagnostics.h"
#include "berm/input/file_options.h"

namespace berm {

// The newest format of case file that this version reads.
inline constexpr int kCaseFormat = 1;

struct CaseContent;

// A case file, parsed but not yet interpreted: a command finds its faults. Cheap to copy.
class Case {
 public:
  // These throw InputError.
  static Case FromFile(const std::string& file, const FileOptions& options = {});
  // Paths in the text are relative to the current folder. With no `name`, messages leave out line numbers.
  static Case FromText(std::string text, const std::string& name = {}, const FileOptions& options = {});

  const CaseContent& content() const { return *content_; }

 private:
  std::shared_ptr<const CaseContent> content_;
};

}  // namespace berm
