#pragma once

#include <cstdint>

#include "berm/base/numbers.h"

namespace berm {

// P(X <= x) and P(X > x). Each is computed directly, so both far tails keep their digits.
struct Tails {
  double lower = 0;
  double upper = 1;
};

// Beyond this, the normal tail underflows.
inline constexpr double kLargestBeta = 37.5;
inline constexpr double kNormal975 = 1.959963984540054;

inline double NormalDensity(double u) {
  return std::exp(-0.5 * u * u) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
}
inline double NormalCdf(double u) { return 0.5 * std::erfc(-u / std::numbers::sqrt2); }
Tails NormalTails(double u);
double NormalQuantile(double probability);
double NormalQuantile(Tails tails);

inline double BetaOf(double pf) { return 0 - NormalQuantile(pf); }
inline double PfOf(double beta) { return NormalCdf(-beta); }

// P(U1 > a and U2 > b) for standard normals of that correlation.
double BivariateNormalUpper(double a, double b, double correlation);

Tails GammaTails(double shape, double x);
double GammaQuantile(double shape, Tails tails);
double GammaDensity(double shape, double x);
Tails BetaTails(double a, double b, double x);
double BetaQuantile(double a, double b, Tails tails);
double BetaDensity(double a, double b, double x);
double LogGamma(double x);

double Student975(double degrees_of_freedom);

// The exact (Clopper-Pearson) 95 % interval of a proportion.
Interval BinomialInterval(int64_t hits, int64_t trials);

}  // namespace berm
