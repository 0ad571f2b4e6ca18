#pragma once

#include <string>
#include <variant>

#include "berm/study/calibration.h"
#include "berm/study/fit.h"
#include "berm/study/lrfd.h"
#include "berm/study/seismic.h"
#include "berm/study/study.h"

namespace berm {

// The result of any command.
using Result = std::variant<Study, Calibration, LrfdStudy, SeismicStudy, FitStudy>;

struct ReportOptions {
  std::string language = "en";  // Or "ko".
  std::string command;          // What the report shows as the way to repeat it.
};

const Outcome& OutcomeOf(const Result& result);

std::string ToJson(const Result& result);
std::string ToText(const Result& result, const ReportOptions& options = {});

}  // namespace berm
