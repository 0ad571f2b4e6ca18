#include "berm/report/output.h"

#include "berm/report/describe.h"
#include "berm/report/terminal.h"

namespace berm {
namespace {

Document DocumentOf(const Result& result, const ReportOptions& options) {
  Writer writer(options);
  const Outcome& outcome = OutcomeOf(result);
  writer.document().title =
      outcome.title.empty() && !outcome.input_files.empty() ? outcome.input_files.front() : outcome.title;
  std::visit([&](const auto& content) { Describe(content, writer); }, result);
  return std::move(writer.document());
}

}  // namespace

const Outcome& OutcomeOf(const Result& result) {
  return std::visit([](const Outcome& outcome) -> const Outcome& { return outcome; }, result);
}

std::string ToText(const Result& result, const ReportOptions& options) {
  return RenderText(DocumentOf(result, options));
}

}  // namespace berm
