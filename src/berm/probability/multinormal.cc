#include "berm/probability/multinormal.h"

#include <algorithm>

#include "berm/probability/special.h"

namespace berm {
namespace {

// Square roots of primes: the steps of Richtmyer's lattice.
Vector LatticeSteps(size_t count) {
  Vector steps;
  for (int candidate = 2; steps.size() < count; ++candidate) {
    int divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor != 0) ++divisor;
    if (divisor * divisor > candidate) steps.push_back(std::sqrt(candidate));
  }
  return steps;
}

}  // namespace

double ProbabilityOfAll(std::span<const HalfSpace> events) {
  const size_t count = events.size();
  if (count == 0) return 1;
  if (count == 1) return PfOf(events[0].distance);
  if (count == 2) {
    return BivariateNormalUpper(events[0].distance, events[1].distance, Dot(events[0].direction, events[1].direction));
  }
  // The small ridge admits dependent events, such as more modes than variables.
  Matrix correlation(count, count);
  for (size_t i = 0; i < count; ++i) {
    for (size_t j = 0; j < count; ++j)
      correlation(i, j) = i == j ? 1 + 1e-10 : Dot(events[i].direction, events[j].direction);
  }
  const std::optional<Matrix> lower = Cholesky(correlation);
  if (!lower) return kNan;

  const int points = count <= 4 ? 4096 : 1024;
  const Vector steps = LatticeSteps(count);
  Vector drawn(count);
  double sum = 0;
  for (int point = 1; point <= points; ++point) {
    double product = 1;
    for (size_t i = 0; i < count && product > 0; ++i) {
      const double share = PfOf((events[i].distance - Dot(lower->row(i).first(i), drawn)) / (*lower)(i, i));
      product *= share;
      const double position = i == 0 ? (point - 0.5) / points : std::abs(2 * std::fmod(point * steps[i - 1], 1.0) - 1);
      if (i + 1 < count) drawn[i] = std::clamp(BetaOf(position * share), -kLargestBeta, kLargestBeta);
    }
    sum += product;
  }
  return sum / points;
}

}  // namespace berm
