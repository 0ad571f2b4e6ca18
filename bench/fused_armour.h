#pragma once

#include <cstdint>

#include "berm/probability/joint.h"

namespace berm {

// Monte Carlo for the armour case, written out by hand: the speed that the general engine is measured against. The
// variables are those of the case, in its order. With `in_registers` even the normal numbers never reach memory.
double FusedArmourPf(const JointDistribution& space, int64_t samples, bool in_registers);

}  // namespace berm
