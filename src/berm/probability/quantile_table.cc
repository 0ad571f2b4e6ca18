#include "berm/probability/quantile_table.h"

#include <algorithm>

namespace berm {

QuantileTable::QuantileTable(const Distribution& distribution) : distribution_(distribution), coefficients_() {
  using Terms = std::array<double, kTerms>;
  Terms nodes;  // Chebyshev's, on [-1/2, 1/2].
  for (size_t i = 0; i < kTerms; ++i) nodes[i] = -0.5 * std::cos(kPi * (static_cast<double>(i) + 0.5) / kTerms);
  const auto exact = [&](size_t piece, double offset) {
    return distribution.FromNormal((static_cast<double>(piece) - 0.5 + offset) / kPiecesPerUnit - kReach);
  };

  coefficients_.fill(kNan);
  double at_start = exact(1, -0.5);
  for (size_t piece = 1; piece + 1 < kPieces; ++piece) {
    // Newton's divided differences, then multiplied out.
    Terms terms;
    for (size_t i = 0; i < kTerms; ++i) terms[i] = exact(piece, nodes[i]);
    for (size_t order = 1; order < kTerms; ++order) {
      for (size_t i = kTerms - 1; i >= order; --i) terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
    }
    for (size_t k = kTerms - 1; k-- > 0;) {
      for (size_t i = k; i + 1 < kTerms; ++i) terms[i] -= nodes[k] * terms[i + 1];
    }
    std::reverse(terms.begin(), terms.end());

    // The error of interpolation at these nodes peaks at the ends.
    const double at_end = exact(piece, 0.5);
    const double tolerance = 1e-7 * kPiecesPerUnit * (at_end - at_start) + 1e-15 * std::abs(at_end);
    const auto close = [&](double offset, double value) {
      double sum = 0;
      for (const double term : terms) sum = sum * offset + term;
      return std::abs(sum - value) <= tolerance;
    };
    if (close(-0.5, at_start) && close(0.5, at_end))
      std::copy(terms.begin(), terms.end(), &coefficients_[piece * kTerms]);
    at_start = at_end;
  }
}

}  // namespace berm
