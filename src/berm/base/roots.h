#pragma once

#include <functional>
#include <optional>

#include "berm/base/numbers.h"

namespace berm {

using ScalarFunction = std::function<double(double)>;

// Narrows a bracket of a sign change to `tolerance` or to rounding. Empty if there is no sign change, a value is not
// finite, or the search does not converge.
std::optional<Interval> NarrowRoot(const ScalarFunction& function, Interval bracket, double tolerance = 0);

// The middle of that bracket.
std::optional<double> FindRoot(const ScalarFunction& function, Interval bracket, double tolerance = 0);

// Walks out from `start` in growing steps, both ways and within `bounds`, until the sign changes. The function may
// return NaN where it is undefined; the walk then closes in on that edge.
std::optional<Interval> BracketRoot(const ScalarFunction& function, double start, double step, Interval bounds);

// Where in the range the function is least, by Brent's method.
double MinimiseWithin(const ScalarFunction& function, Interval range);

// Adaptive Gauss-Kronrod quadrature.
double Integrate(const ScalarFunction& function, Interval range);

}  // namespace berm
