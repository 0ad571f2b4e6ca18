#pragma once

#include <variant>

#include "berm/base/numbers.h"

// Strain and damping are in per cent.
namespace berm {

struct DynamicProperties {
  double modulus_ratio = 1;
  double damping = 0;

  bool operator==(const DynamicProperties&) const = default;
};

// Darendeli (2001), for 10 cycles at 1 Hz.
struct DarendeliCurves {
  double plasticity_index = 0;
  double ocr = 1;
  double mean_stress = 101.325;  // Effective, in kPa.

  bool operator==(const DarendeliCurves&) const = default;
};

// Linear in the logarithm of strain, and constant beyond the ends.
struct TabulatedCurves {
  Vector strain;
  Vector modulus_ratio;
  Vector damping;

  bool operator==(const TabulatedCurves&) const = default;
};

using SoilCurves = std::variant<DynamicProperties, DarendeliCurves, TabulatedCurves>;

DynamicProperties PropertiesAt(const SoilCurves& curves, double strain);

}  // namespace berm
