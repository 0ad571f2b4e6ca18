#include "berm/seismic/motion.h"

#include <algorithm>

namespace berm {

double Motion::Peak() const {
  double peak = 0;
  for (const double value : values) peak = std::max(peak, std::abs(value));
  return peak;
}

// The trapezoidal rule of SLAMMER (Jibson et al. 2013), without resampling.
Slip SlidingBlock(const Motion& motion, double yield_coefficient) {
  const auto slip = [&](double sign) {
    double acceleration = 0;
    double velocity = 0;
    double distance = 0;
    for (const double value : motion.values) {
      const double excess = sign * value - yield_coefficient;
      const double driving = velocity > 0 || excess > 0 ? excess * kStandardGravity : 0;
      const double next = std::max(0.0, velocity + 0.5 * motion.dt * (acceleration + driving));
      acceleration = next > 0 ? driving : 0;
      distance += 0.5 * motion.dt * (velocity + next);
      velocity = next;
    }
    return distance;
  };
  return {yield_coefficient, slip(1), slip(-1)};
}

}  // namespace berm
