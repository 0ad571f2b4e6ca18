#pragma once

#include "berm/base/matrix.h"
#include "berm/base/monitor.h"
#include "berm/extremes/estimators.h"

namespace berm {

// The 95 % profile-likelihood interval of a quantile, for a maximum-likelihood fit. Empty if it has no end.
std::optional<Interval> ProfileInterval(const LawParameters& best, const Vector& values, Tails tails);

// Fits to samples drawn from the fitted law (the parametric bootstrap). Empty if too many of them fail.
std::vector<LawParameters> Refits(const LawParameters& fitted, FitMethod method, const Sample& sample, uint64_t seed,
                                  Monitor* monitor);

// The 95 % interval of a quantile from those. Errors are scaled by each refit's own spread, which makes the interval
// exact for a law without a shape.
Interval BootstrapInterval(const LawParameters& fitted, const std::vector<LawParameters>& refits, Tails tails);

// The covariance of LawParameters::Free over the refits.
Matrix CovarianceOf(const std::vector<LawParameters>& refits);

}  // namespace berm
