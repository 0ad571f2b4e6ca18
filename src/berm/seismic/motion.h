#pragma once

#include "berm/base/numbers.h"

namespace berm {

inline constexpr double kStandardGravity = 9.80665;
inline constexpr double kGalPerG = 100 * kStandardGravity;

// An accelerogram, in g.
struct Motion {
  double dt = 0;
  Vector values;

  double Peak() const;
};

// Newmark's rigid block, which slips one way only.
struct Slip {
  double yield_coefficient = 0;
  double positive = 0;  // In m, under the motion as it is ...
  double negative = 0;  // ... and reversed.
};

Slip SlidingBlock(const Motion& motion, double yield_coefficient);

}  // namespace berm
