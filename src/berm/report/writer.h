#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

#include "berm/report/document.h"
#include "berm/report/output.h"

namespace berm {

// Builds a document in one language.
class Writer {
 public:
  explicit Writer(const ReportOptions& options) : options_(options) { document_.language = options.language; }

  // A phrase in that language, with its {} filled in.
  template <class... Values>
  std::string operator()(std::string_view english, const Values&... values) const {
    return fmt::format(fmt::runtime(Translated(english)), values...);
  }

  // A word that comes from the calculation, such as the name of a method.
  std::string_view Translated(std::string_view english) const;

  void Begin(std::string heading, Shown shown = Shown::kEverywhere) {
    document_.sections.push_back({std::move(heading), shown});
  }
  void Add(Item item) { document_.sections.back().items.push_back(std::move(item)); }
  void Say(std::string text, Paragraph::Tone tone = Paragraph::Tone::kPlain) { Add(Paragraph{std::move(text), tone}); }

  Document& document() { return document_; }
  const ReportOptions& options() const { return options_; }

 private:
  const ReportOptions& options_;
  Document document_;
};

}  // namespace berm
