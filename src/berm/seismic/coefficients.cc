#include "berm/seismic/coefficients.h"

#include <cmath>

namespace berm {
namespace {

constexpr auto kAtSurface = AccelerationSource::kSurface;
constexpr auto kAtBase = AccelerationSource::kBase;
constexpr auto kOverHeight = AccelerationSource::kAverage;

}  // namespace

constexpr std::array<KhDefinition, 9> kKhDefinitions = {{
    {"korea_1999", "Korea 1999, free", "a / 2", kAtBase, kAtSurface, [](double a) { return a / 2; }},
    {"korea_1999_restrained", "Korea 1999, restrained", "a", kAtBase, kAtSurface, [](double a) { return a; }},
    {"korea_2012", "Korea 2012", "a", kOverHeight, kOverHeight, [](double a) { return a; }},
    {"noda_upper", "Noda, upper bound", "a; a^(1/3) / 3 above 0.2", kAtSurface, kAtSurface,
     [](double a) { return a <= 0.2 ? a : std::cbrt(a) / 3; }},
    {"noda_mean", "Noda, mean", "0.6 a", kAtSurface, kAtSurface, [](double a) { return 0.6 * a; }},
    {"eurocode_8", "Eurocode 8, r = 2", "a / 2", kAtBase, kOverHeight, [](double a) { return a / 2; }},
    {"eurocode_8_r1_5", "Eurocode 8, r = 1.5", "a / 1.5", kAtBase, kOverHeight, [](double a) { return a / 1.5; }},
    {"eurocode_8_r1", "Eurocode 8, r = 1", "a", kAtBase, kOverHeight, [](double a) { return a; }},
    {"ocdi", "OCDI", "filter", AccelerationSource::kHistory, AccelerationSource::kHistory, nullptr},
}};

AccelerationSource KhDefinition::Source(double wall_height, const PeakAccelerations& peaks) const {
  if (peaks.design && name.starts_with("eurocode")) return AccelerationSource::kDesign;
  return wall_height <= 10 ? low_wall : tall_wall;
}

std::optional<double> KhDefinition::FromPeaks(double wall_height, const PeakAccelerations& peaks) const {
  const std::array<std::optional<double>, 5> by_source = {peaks.surface, peaks.base, peaks.average, peaks.design,
                                                          std::nullopt};
  const std::optional<double> peak = by_source[static_cast<size_t>(Source(wall_height, peaks))];
  return peak ? std::optional(of_peak(*peak)) : std::nullopt;
}

}  // namespace berm
