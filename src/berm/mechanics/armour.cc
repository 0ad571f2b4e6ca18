#include "berm/mechanics/armour.h"

namespace berm {

Expr CriticalSurfSimilarity(const RockInputs& in) {
  return Pow(in.c_plunging / in.c_surging * Pow(in.permeability, 0.31) / Sqrt(in.cot_slope),
             1 / (in.permeability + 0.5));
}

Expr RockNumber(const RockInputs& in) {
  const Expr plunging = in.c_plunging * Pow(in.permeability, 0.18) / Sqrt(in.surf_similarity);
  const Expr surging =
      in.c_surging * Pow(in.permeability, -0.13) * Sqrt(in.cot_slope) * Pow(in.surf_similarity, in.permeability);
  // Plunging falls and surging rises with the surf similarity, so the larger is the one for its side of the critical
  // value.
  return Pow(in.damage / Sqrt(in.waves), 0.2) * Select(in.cot_slope >= 4, plunging, Max(plunging, surging));
}

Expr DamageCurve::Number(const Expr& damage, const Expr& waves) const {
  return (slope * Pow(damage, power) / Pow(waves, wave_power) + start) * scale;
}

Expr DamageCurve::Damage(const Expr& number, const Expr& waves) const {
  return Pow(Max(number / scale - start, 0) / slope * Pow(waves, wave_power), 1 / power);
}

DamageCurve CubeCurve(const Expr& steepness) { return {6.7, 1, Pow(steepness, -0.1), 0.4, 0.3}; }

DamageCurve SurgingTetrapodCurve(const Expr& steepness) { return {3.75, 0.85, Pow(steepness, -0.2)}; }

DamageCurve PlungingTetrapodCurve(const Expr& steepness, const Expr& slope, const Expr& start) {
  return {slope, start, Pow(steepness, 0.2)};
}

}  // namespace berm
