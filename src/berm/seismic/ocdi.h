#pragma once

#include <optional>

#include "berm/seismic/motion.h"

namespace berm {

// The constants of the OCDI (2009) filter method. docs/seismic.md says which are unchecked against the standard.
struct OcdiConstants {
  double period_factor = 4;
  double b_height = 1.05;
  double b_ground = 0.88;
  double b_lower = 0.96;
  double b_offset = 0.23;
  double b_limit_slope = 0.04;
  double b_limit_low = 0.08;
  double b_limit_high = 0.44;
  double b_least = 0.28;
  double filter_slope = 0.34;
  double filter_damping = 6.8;
  double reference_dt = 0.01;
  double p_slope = 0.36;
  double p_offset = 0.29;
  double p_most = 1;
  double kh_factor = 1.78;
  double kh_exponent = 0.55;
  double kh_offset = 0.04;
  double kh_least = 0.05;
  double kh_most = 0.25;

  bool operator==(const OcdiConstants&) const = default;
};

struct OcdiSite {
  double wall_height = 0;
  double ground_period = 0;         // Tb, of all the soil.
  double lower_period = 0;          // Tu, of the soil below the wall.
  double allowed_displacement = 0;  // In m.
};

// Accelerations are in gal.
struct OcdiSteps {
  double ground_period = 0;
  double lower_period = 0;
  double raw_b = 0;
  double b = 0;
  double filtered_peak = 0;
  double root_sum_square = 0;
  double p = 0;
  double corrected_peak = 0;
  std::optional<double> raw_kh;  // Empty if the motion is nil or too brief for p to be positive.
  std::optional<double> kh;      // Raised to the least value, but never capped.
};

OcdiSteps OcdiCoefficient(const Motion& surface, const OcdiSite& site, const OcdiConstants& constants = {});

}  // namespace berm
