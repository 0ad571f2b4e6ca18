#pragma once

#include "berm/mechanics/statics.h"

namespace berm {

// Chang's long pile in soil of uniform stiffness, with its head `free_length` above the ground. A head moment is
// positive in the sense in which a positive shear would turn a free head.
class ChangPile {
 public:
  ChangPile(const Expr& diameter, const Expr& bending_stiffness, const Expr& subgrade_modulus, Expr free_length);

  // The inverse of a length.
  const Expr& characteristic() const { return b_; }

  // The shear on a head fixed against rotation that displaces the pile so much at ground level.
  Expr Capacity(const Expr& ground_displacement) const;
  Expr FixedHeadMoment(const Expr& shear) const { return -shear * reach_ / (2 * b_); }
  // The shear on a fixed head that gives the same displacement at ground level.
  Expr EquivalentShear(const Expr& shear, const Expr& moment) const { return 2 * (shear + b_ * moment / reach_); }
  // In size, at the head or in the ground.
  Expr LargestMoment(const Expr& shear, const Expr& moment) const;

  // H = K1 dx - K2 rotation;  M = K4 rotation - K2 dx.
  Expr K1() const;
  Expr K2() const { return K1() * reach_ / (2 * b_); }
  Expr K4() const;

 private:
  Expr stiffness_;
  Expr free_length_;
  Expr b_;
  Expr reach_;  // 1 + b h
};

// At the centroid of the pile heads. A positive moment presses down the piles at positive x.
struct CapLoads {
  Expr vertical;
  Expr horizontal;
  Expr moment;
};

struct CapResponse {
  Expr sway, settlement, rotation;
  Expr shear, moment;  // At each head.
  Expr axial_spring;

  Expr AxialAt(const Expr& x) const { return axial_spring * (settlement + rotation * x); }
};

// The displacement method: a rigid cap on identical vertical piles with fixed heads.
CapResponse SolveCap(const ChangPile& pile, const Expr& axial_spring, double count, const Expr& sum_of_squared_x,
                     const CapLoads& loads);

}  // namespace berm
