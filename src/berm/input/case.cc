#include "berm/input/case.h"

#include <fmt/core.h>

#include "berm/base/text.h"
#include "berm/input/case_content.h"
#include "berm/input/limits.h"
#include "berm/input/text_file.h"

namespace berm {
namespace {

std::shared_ptr<CaseContent> ParseCase(std::string bytes, const std::string& name, const FileOptions& options) {
  auto content = std::make_shared<CaseContent>();
  content->file = name.empty() ? "case" : name;
  content->positions = !name.empty();
  content->options = options;
  if (bytes.size() > kLargestCaseBytes) {
    throw InputError({content->file},
                     fmt::format("a case file may be at most {} MB; split it", kLargestCaseBytes / kMegabyte));
  }
  content->text = DecodeText(std::move(bytes), content->file, options.encoding, content->warnings);
  content->root = ParseToml(content->text, content->file);
  // Checked first and alone: a newer format may have keys that would be reported as slips.
  const Node* format = FindNamed(content->root.children, "format");
  if (format != nullptr && (format->kind != Node::Kind::kNumber || format->number != kCaseFormat)) {
    throw InputError({content->file, format->start.line, format->start.column},
                     format->number > kCaseFormat
                         ? fmt::format("this case has format {}, but this version reads up to {}; install a newer Berm",
                                       format->number, kCaseFormat)
                         : fmt::format("unknown format; write format = {}", kCaseFormat));
  }
  return content;
}

}  // namespace

Case Case::FromFile(const std::string& file, const FileOptions& options) {
  const std::shared_ptr<CaseContent> content =
      ParseCase(ReadBytes(file, kLargestCaseBytes, "case file"), file, options);
  content->folder = PathOf(file).parent_path();
  Case result;
  result.content_ = content;
  return result;
}

Case Case::FromText(std::string text, const std::string& name, const FileOptions& options) {
  Case result;
  result.content_ = ParseCase(std::move(text), name, options);
  return result;
}

std::string CaseContent::Resolve(const std::string& path) const {
  std::string portable = path;
  ReplaceAll(portable, "\\", "/");
  return TextOf(folder / PathOf(portable));
}

std::vector<std::string> CaseContent::NamesUnder(std::string_view table) const {
  const Node* node = FindNamed(root.children, table);
  return node == nullptr || node->kind != Node::Kind::kTable ? std::vector<std::string>() : NamesOf(node->children);
}

}  // namespace berm
