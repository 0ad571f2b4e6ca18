#include "berm/report/json_values.h"

namespace berm {

std::string JsonText(const FitStudy& study) {
  constexpr std::array<std::string_view, 4> kKinds = {"annual-maxima", "peaks", "sample", "return-levels"};
  const Sample& sample = study.sample;
  const bool plain = sample.kind == Sample::Kind::kPlain;
  const bool peaks = sample.kind == Sample::Kind::kPeaks;
  Json json = JsonHead(study.warnings, study.errors);
  json["data"] = {{"kind", kKinds[static_cast<size_t>(sample.kind)]},
                  {"column", study.column},
                  {"count", sample.values.size()},
                  {"threshold", peaks ? sample.threshold : kNan},
                  {"events_per_year", peaks ? sample.rate : kNan}};
  Json& fits = json["fits"] = Json::array();
  for (const FittedLaw& fit : study.fits) {
    Json& entry = fits.emplace_back(Json{{"distribution", fit.name()},
                                         {"method", fit.method_name()},
                                         {"parameters", Keyed(fit.parameters.Named())},
                                         {"log_likelihood", OrNull(fit.log_likelihood)},
                                         {"aic", OrNull(fit.aic)},
                                         {"anderson_darling", OrNull(fit.anderson_darling)},
                                         {"rms_error", fit.rms_error},
                                         {"return_levels", Json::array()},
                                         {"quantiles", Json::array()},
                                         {"variable", study.VariableLine(fit)}});
    for (const Level& level : fit.levels) {
      entry[plain ? "quantiles" : "return_levels"].push_back({{plain ? "probability" : "period", level.period},
                                                              {"value", level.value},
                                                              {"interval", OrNull(level.interval)}});
    }
  }
  return Dump(json) + "\n";
}

}  // namespace berm
