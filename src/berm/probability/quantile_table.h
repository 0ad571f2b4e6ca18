#pragma once

#include <array>

#include "berm/base/block.h"
#include "berm/probability/distribution.h"

namespace berm {

// x(u) = F^-1(Phi(u)) as piecewise polynomials, so that every law is sampled at vector speed. Each piece is checked
// against the exact function. A piece that is off by more than a shift of 1e-7 in u, and all beyond the table, is
// computed exactly instead.
class QuantileTable {
 public:
  static constexpr double kReach = 10;
  static constexpr double kPiecesPerUnit = 8;
  static constexpr size_t kTerms = 6;
  static constexpr size_t kPieces = 162;  // With an empty one at each end.

  explicit QuantileTable(const Distribution& distribution);

  const Distribution& distribution() const { return distribution_; }
  // Piece by piece, the highest power first, in the offset from the piece's middle. NaN marks an empty piece.
  const double* coefficients() const { return coefficients_.data(); }

  void Transform(const Lanes& u, Lanes& x) const;

 private:
  Distribution distribution_;
  std::array<double, kPieces * kTerms> coefficients_;
};

}  // namespace berm
