#pragma once

#include "berm/probability/distribution.h"

namespace berm {

// The correlation in normal space that gives two variables this Pearson correlation (the Nataf model). Throws
// InputError, with the possible range, if there is none.
double NormalSpaceCorrelation(const Distribution& first, const Distribution& second, double pearson);

}  // namespace berm
