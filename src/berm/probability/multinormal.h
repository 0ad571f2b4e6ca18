#pragma once

#include <span>

#include "berm/base/matrix.h"

namespace berm {

// The event direction . u >= distance, for a unit direction and standard normal u.
struct HalfSpace {
  Vector direction;
  double distance = 0;
};

// The probability that all the events occur: exact for one or two, and by Genz's (1992) conditioning on a lattice,
// to about 0.1 %, for more. Put the least likely first.
double ProbabilityOfAll(std::span<const HalfSpace> events);

}  // namespace berm
