#pragma once

#include "berm/mechanics/statics.h"

// Stability numbers Ns = Hs / (Delta Dn) that armour can bear.
namespace berm {

// `height_ratio` is the formula's wave height over Hs.
inline Expr HudsonNumber(const Expr& coefficient, const Expr& cot_slope, const Expr& height_ratio) {
  return Cbrt(coefficient * cot_slope) / height_ratio;
}

struct RockInputs {
  Expr surf_similarity;
  Expr cot_slope;
  Expr permeability;
  Expr damage;
  Expr waves;
  Expr c_plunging = 6.2;
  Expr c_surging = 1;
};

// Van der Meer (1988).
Expr CriticalSurfSimilarity(const RockInputs& in);
Expr RockNumber(const RockInputs& in);

// Ns = (slope * Nod^power / N^wave_power + start) * scale, for concrete units in two layers at 1:1.5.
struct DamageCurve {
  Expr slope;
  Expr start;
  Expr scale;
  double power = 0.5;
  double wave_power = 0.25;

  Expr Number(const Expr& damage, const Expr& waves) const;
  // 0 below the start of damage.
  Expr Damage(const Expr& number, const Expr& waves) const;
};

// Van der Meer (1988).
DamageCurve CubeCurve(const Expr& steepness);
DamageCurve SurgingTetrapodCurve(const Expr& steepness);
// De Jong (1996).
DamageCurve PlungingTetrapodCurve(const Expr& steepness, const Expr& slope = 8.6, const Expr& start = 3.94);

}  // namespace berm
