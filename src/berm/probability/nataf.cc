#include "berm/probability/nataf.h"

#include <fmt/core.h>

#include <utility>

#include "berm/base/diagnostics.h"
#include "berm/base/roots.h"

namespace berm {
namespace {

constexpr size_t kHermiteTerms = 80;

// The coefficients of x(u) in orthonormal Hermite polynomials, without the mean and scaled to unit variance.
Vector HermiteCoefficients(const Distribution& distribution) {
  Vector coefficients(kHermiteTerms);
  const double median = distribution.FromNormal(0);
  for (const double u : EvenlySpaced(-16, 16, 1025)) {
    const double weighted = (distribution.FromNormal(u) - median) * NormalDensity(u);
    double previous = 1;
    double polynomial = u;
    for (size_t k = 1; k < kHermiteTerms; ++k) {
      coefficients[k] += weighted * polynomial;
      const auto order = static_cast<double>(k);
      previous = std::exchange(polynomial, (u * polynomial - std::sqrt(order) * previous) / std::sqrt(order + 1));
    }
  }
  return Scaled(coefficients, 1 / Norm(coefficients));
}

}  // namespace

// By Mehler's formula, the Pearson correlation is the sum of a_k b_k rho^k.
double NormalSpaceCorrelation(const Distribution& first, const Distribution& second, double pearson) {
  if (!(std::abs(pearson) < 1)) {
    throw InputError(fmt::format(
        "pearson is {}; it must lie between -1 and 1 (for full dependence, write one as a formula of the other)",
        pearson));
  }
  if (pearson == 0 || first.constant() || second.constant() || (first.is_normal() && second.is_normal()))
    return pearson;
  if (std::isinf(first.moments().sd) || std::isinf(second.moments().sd)) {
    throw InputError("a variable with an infinite variance has no Pearson correlation; truncate it");
  }
  const Vector a = HermiteCoefficients(first);
  const Vector b = HermiteCoefficients(second);
  const auto pearson_at = [&](double rho) {
    double sum = 0;
    for (size_t k = kHermiteTerms; k-- > 1;) sum = (sum + a[k] * b[k]) * rho;
    return sum;
  };
  const std::optional<double> rho = FindRoot([&](double r) { return pearson_at(r) - pearson; }, {-1, 1});
  if (!rho || std::abs(*rho) > 1 - 1e-9) {
    throw InputError(
        fmt::format("pearson is {}, but these two distributions can only have one between {:.4g} and {:.4g}", pearson,
                    pearson_at(-1), pearson_at(1)));
  }
  return *rho;
}

}  // namespace berm
