#include "berm/seismic/curves.h"

#include <algorithm>

namespace berm {
namespace {

DynamicProperties At(const DynamicProperties& constant, double /*strain*/) { return constant; }

DynamicProperties At(const DarendeliCurves& soil, double strain) {
  constexpr double kCurvature = 0.919;
  constexpr double kCycles = 10;
  const double stress = soil.mean_stress / 101.325;
  const double x =
      strain / ((0.0352 + 0.0010 * soil.plasticity_index * std::pow(soil.ocr, 0.3246)) * std::pow(stress, 0.3483));
  const double least =
      (0.8005 + 0.0129 * soil.plasticity_index * std::pow(soil.ocr, -0.1069)) * std::pow(stress, -0.2889);
  const double y = std::min(x, 55.0);  // Beyond this the fitted damping would fall.
  const double masing = y < 1e-4 ? 200 * y / (3 * kPi) : 100 / kPi * (4 * (1 + y) * (y - std::log1p(y)) / (y * y) - 2);
  const double adjusted = masing * (1.0222 + masing * (-0.00676184 + masing * 6.15195e-5));
  return {1 / (1 + std::pow(x, kCurvature)),
          least + (0.6329 - 0.0057 * std::log(kCycles)) * std::pow(1 + std::pow(y, kCurvature), -0.1) * adjusted};
}

DynamicProperties At(const TabulatedCurves& table, double strain) {
  strain = std::clamp(strain, table.strain.front(), table.strain.back());
  const size_t i = std::upper_bound(table.strain.begin(), table.strain.end() - 1, strain) - table.strain.begin();
  const double t = std::log(strain / table.strain[i - 1]) / std::log(table.strain[i] / table.strain[i - 1]);
  return {std::lerp(table.modulus_ratio[i - 1], table.modulus_ratio[i], t),
          std::lerp(table.damping[i - 1], table.damping[i], t)};
}

}  // namespace

DynamicProperties PropertiesAt(const SoilCurves& curves, double strain) {
  return std::visit([=](const auto& kind) { return At(kind, strain); }, curves);
}

}  // namespace berm
